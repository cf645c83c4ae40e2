import type { Relation } from "../../connect/gen/relations.ts";
import { notesOf } from "./notes.ts";
import { type ResolveContext, resolverOf } from "./relation.ts";

export type RequestContext = Omit<ResolveContext, "ancestors">;

/**
 * The step that every request takes on its way to Spark: it checks that the server has the features in use, and
 * replaces the placeholders. Only the messages above a placeholder are copied.
 */
export function resolve<Message extends object>(message: Message, context: RequestContext): Promise<Message> {
  return resolveBelow(message, { ...context, ancestors: [] });
}

async function resolveBelow<Message extends object>(
  message: Message,
  context: ResolveContext,
): Promise<Message> {
  const { needs, deferred } = notesOf(message);
  if (needs) await context.client.requireVersion(needs.since, needs.feature, { signal: context.signal });
  return deferred ? ((await replace(message, context)) as Message) : message;
}

async function replace(message: object, context: ResolveContext): Promise<object> {
  const { common } = message as Relation;
  const resolver = resolverOf(message);
  if (resolver) return { ...(await resolveBelow(await resolver(context), context)), common };

  const below = common ? { ...context, ancestors: [message, ...context.ancestors] } : context;
  const copy = Object.assign(Array.isArray(message) ? [] : {}, message);
  // One at a time, so that a request holds only one upload in memory.
  for (const [key, child] of Object.entries(message)) {
    // The await empties the stack, which a long chain of relations would otherwise fill.
    if (await notesOf(child).deferred) Reflect.set(copy, key, await replace(child, below));
  }
  return copy;
}
