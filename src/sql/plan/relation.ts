import type { CallOptions } from "../../call-options.ts";
import type { ConnectClient } from "../../connect/client.ts";
import type { Relation } from "../../connect/gen/relations.ts";
import { notesOf, setNotes, withNotes } from "./notes.ts";

/**
 * What a request does with its plan: "analyze" reads no rows, "execute" reads them now, and "store" leaves
 * the plan with Spark (a view, a cache entry), which reads the rows later.
 */
export type Purpose = "analyze" | "execute" | "store";

export interface ResolveContext extends CallOptions {
  readonly client: ConnectClient;
  readonly purpose: Purpose;
  /** The relations above the placeholder, nearest first. */
  readonly ancestors: readonly Relation[];
}

/** Called at each request, once for each place where its placeholder stands. */
export type Resolver = (context: ResolveContext) => Promise<Relation>;

let lastPlanId = 0n;
const resolvers = new WeakMap<object, Resolver>();

/** Makes a plan node with an id of its own, by which columns and subqueries refer to it. */
export function relation(body: Relation): Relation {
  const { subqueries, ...notes } = notesOf(body);
  const root = setNotes({ ...body, common: { planId: ++lastPlanId } }, notes);
  return subqueries ? relation({ withRelations: { root, references: [...subqueries] } }) : root;
}

/** Makes a placeholder for a relation that takes a server's help to build. `from` lends its notes. */
export function deferredRelation(resolver: Resolver, from?: Relation): Relation {
  const placeholder = withNotes(relation({ unknown: {} }), { ...notesOf(from), deferred: true });
  resolvers.set(placeholder, resolver);
  return placeholder;
}

export function resolverOf(message: object): Resolver | undefined {
  return resolvers.get(message);
}
