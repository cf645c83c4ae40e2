import type { Offer } from "../../bridge/hand-over.ts";
import { untilAborted } from "../../connect/abort.ts";
import type { Relation } from "../../connect/gen/relations.ts";
import { InvalidInputError } from "../../errors.ts";
import type { Connector, MicroBatch, StreamRequest, WriteReport } from "../connector.ts";
import { DataFrame } from "../data-frame.ts";
import { planOf } from "../internals.ts";
import { deferredRelation, relation } from "../plan/relation.ts";
import type { SparkSession } from "../session.ts";
import type { BatchHandler } from "./foreach.ts";

/** Does in this process what a sink does with a micro-batch. It ends soon after the batch's signal aborts. */
export type ClientSink = (offer: Offer, microBatch: MicroBatch) => Promise<WriteReport | undefined>;

export function handlerSink(session: SparkSession, handler: BatchHandler): ClientSink {
  return async (offer, microBatch) => {
    const plan = deferredRelation(async () => {
      if (!microBatch.signal.aborted) return rowsOf(offer);
      throw new InvalidInputError(
        `Micro-batch ${offer.batchId} is over, and its DataFrame with it. Await all work on it inside foreachBatch.`,
      );
    });
    const handle = async (): Promise<unknown> =>
      handler(new DataFrame(session, plan), offer.batchId, microBatch);
    // A handler that ignores the signal, or itself awaits stop(), must not hold up the end of the query.
    await untilAborted(handle(), microBatch.signal);
    return undefined;
  };
}

/** The connector plans its write once, on a frame that stands for the stream and then for each batch in turn. */
export async function connectorSink(connector: Connector, request: StreamRequest): Promise<ClientSink> {
  let current = planOf(request.frame);
  const frame = new DataFrame(
    request.frame.sparkSession,
    deferredRelation(async () => current),
  );
  const write = await connector.openStream({ ...request, frame });
  return async (offer, microBatch) => {
    if (offer.rows === 0 && request.outputMode !== "complete")
      return { rowsLoaded: 0, rowsFiltered: 0, bytes: 0, labels: [], durationMs: 0 };
    current = rowsOf(offer);
    return write(microBatch);
  };
}

function rowsOf({ view }: Offer): Relation {
  return relation({ read: { namedTable: { unparsedIdentifier: view } } });
}
