import type { Relation } from "../../connect/gen/relations.ts";
import { notesOf } from "./notes.ts";
import { type ResolveContext, resolverOf } from "./relation.ts";

export type RequestContext = Omit<ResolveContext, "ancestors">;

/**
 * The step that every request takes on its way to Spark: it checks that the server has the features in use, and
 * replaces the placeholders. Only the messages above a placeholder are copied.
 */
export function resolve<Message extends object>(message: Message, context: RequestContext): Promise<Message> {
  const path: Relation[] = [];

  async function checkAndReplace(root: object): Promise<object> {
    const { needs, deferred } = notesOf(root);
    if (needs) await context.client.requireVersion(needs.since, needs.feature, { signal: context.signal });
    return deferred ? replace(root) : root;
  }

  async function replace(node: object): Promise<object> {
    const { common } = node as Relation;
    const resolver = resolverOf(node);
    if (resolver) {
      const replacement = await resolver({ ...context, ancestors: path.toReversed() });
      return { ...(await checkAndReplace(replacement)), common };
    }

    if (common) path.push(node);
    const copy = Object.assign(Array.isArray(node) ? [] : {}, node);
    // One at a time, so that a request holds only one upload in memory.
    for (const [key, child] of Object.entries(node)) {
      // The await empties the stack, which a long chain of relations would otherwise fill.
      if (await notesOf(child).deferred) Reflect.set(copy, key, await replace(child));
    }
    if (common) path.pop();
    return copy;
  }

  return checkAndReplace(message) as Promise<Message>;
}
