import { randomUUID } from "node:crypto";
import net from "node:net";
import { messageOf } from "../engine/errors.ts";
import { ArrowWriter, inBatches } from "./arrow.ts";
import type { QueryPlan, QueryPlans } from "./query-plans.ts";
import type { ReadDialect } from "./read-dialect.ts";
import {
  MESSAGE,
  type Message,
  readMessage,
  type Struct,
  T,
  type Typed,
  text,
  writeMessage,
} from "./thrift-wire.ts";

const STATUS = { ok: 0, cancelled: 1, internalError: 6, notFound: 31, invalidArgument: 33 };
const UNKNOWN_METHOD = 1;
const DEFAULT_KEEP_ALIVE_MINUTES = 5;

interface Batch {
  rows: number;
  stream: Buffer;
}

export interface ScanContext {
  next(): Promise<Batch | undefined>;
  offset: number;
  deadline: number;
  expiry: NodeJS.Timeout;
}

/** The BE's scan service. Like the real one, it checks no credentials, and a context outlives its connection. */
export function createScanServer(
  plans: QueryPlans,
  dialect: ReadDialect,
  contexts: Map<string, ScanContext>,
): net.Server {
  async function* scan(
    plan: QueryPlan,
    tablets: number[],
    batchSize: number,
  ): AsyncGenerator<Batch, undefined> {
    const result = await plan.scan(tablets);
    // Arrow's field names are not those of the SELECT list in every release.
    const columns = result.columns.map(({ type }, index) => ({ name: `col_${index}`, type }));
    const writer = new ArrowWriter(columns, dialect.scanTypes);
    for await (const rows of inBatches(result, batchSize))
      yield { rows: rows.length, stream: writer.stream(rows) };
  }

  function open(request: Struct): Struct {
    const required = [1, 2, 3, 5].map((id) => string(request, id));
    const tablets = field<Typed[]>(request, 4, T.list)?.map(([type, id]) =>
      type === T.i64 ? Number(id) : -1,
    );
    if (!tablets || required.includes(undefined)) throw new Error("A required field is missing");
    const plan = plans.find(string(request, 5) ?? "");
    if (!plan)
      return failure(
        STATUS.invalidArgument,
        "query_plan_info: validate error, should not be modified after returned FE processed",
      );
    const unknown = tablets.find((id) => !plan.tablets.includes(id));
    if (unknown !== undefined) return failure(STATUS.notFound, `tablet_id: ${unknown} not found`);
    // The BE copies these into its query options without looking whether they were sent.
    const [batchSize = 0, timeout = 0] = [6, 12].map((id) => field<number>(request, id, T.i32));
    if (batchSize <= 0 || timeout <= 0 || !field(request, 13, T.i64))
      return failure(
        STATUS.invalidArgument,
        "batch_size, the timeout and mem_limit must be set and positive",
      );

    const batches = scan(plan, tablets, batchSize);
    const id = randomUUID();
    const keepAlive = field<number>(request, 11, T.i16) ?? DEFAULT_KEEP_ALIVE_MINUTES;
    contexts.set(id, {
      next: async () => (await batches.next()).value,
      offset: 0,
      deadline: Date.now() + timeout * 1000,
      expiry: setTimeout(() => contexts.delete(id), keepAlive * 60_000),
    });
    const selected = dialect
      .selectedColumns(plan)
      .map(({ name, type }): Typed => [T.struct, { 1: text(name), 2: [T.i32, dialect.primitiveType(type)] }]);
    return { ...success(), 2: text(id), 3: [T.list, selected] };
  }

  async function next(request: Struct): Promise<Struct> {
    const id = string(request, 1) ?? "";
    const context = contexts.get(id);
    if (!context) return failure(STATUS.notFound, `context_id: ${id} not found`);
    const offset = field<number>(request, 2, T.i64) ?? 0;
    if (offset !== context.offset)
      return failure(
        STATUS.notFound,
        `context_id=${id}, send_offset=${offset}, context_offset=${context.offset}`,
      );
    if (Date.now() > context.deadline) return failure(STATUS.cancelled, "Query exceeded time limit");
    context.expiry.refresh();
    try {
      const batch = await context.next();
      if (!batch) return { ...success(), 2: [T.bool, 1] };
      context.offset += batch.rows;
      return { ...success(), 2: [T.bool, 0], 3: [T.string, batch.stream] };
    } catch (error) {
      // Asking again must not look like the end of the rows.
      context.next = () => Promise.reject(error);
      return failure(STATUS.internalError, messageOf(error));
    }
  }

  function close(request: Struct): Struct {
    const id = string(request, 1) ?? "";
    clearTimeout(contexts.get(id)?.expiry);
    contexts.delete(id);
    return success();
  }

  const methods = new Map(Object.entries({ open_scanner: open, get_next: next, close_scanner: close }));

  async function answer(call: Message): Promise<Message> {
    if (call.kind !== MESSAGE.call) throw new Error("Invalid message type");
    const method = methods.get(call.name);
    if (!method) {
      const body: Struct = { 1: text(`Invalid method name: '${call.name}'`), 2: [T.i32, UNKNOWN_METHOD] };
      return { ...call, kind: MESSAGE.exception, body };
    }
    const result = await method(field<Struct>(call.body, 1, T.struct) ?? {});
    return { ...call, kind: MESSAGE.reply, body: { 0: [T.struct, result] } };
  }

  async function serve(socket: net.Socket): Promise<void> {
    let pending = Buffer.alloc(0);
    for await (const chunk of socket) {
      pending = Buffer.concat([pending, chunk]);
      for (let read = readMessage(pending); read; read = readMessage(pending)) {
        pending = pending.subarray(read[1]);
        socket.write(writeMessage(await answer(read[0])));
      }
    }
  }

  // A Thrift server answers a message that it cannot read by closing the connection.
  return net.createServer({ noDelay: true }, (socket) => serve(socket).catch(() => socket.destroy()));
}

/** A field of another type than the expected one is skipped, as generated code does. */
function field<V extends Typed[1]>(struct: Struct, id: number, type: number): V | undefined {
  const found = struct[id];
  return found?.[0] === type ? (found[1] as V) : undefined;
}

function string(struct: Struct, id: number): string | undefined {
  return field<Buffer>(struct, id, T.string)?.toString();
}

function success(): Struct {
  return { 1: [T.struct, { 1: [T.i32, STATUS.ok] }] };
}

function failure(code: number, message: string): Struct {
  return { 1: [T.struct, { 1: [T.i32, code], 2: [T.list, [text(message)]] }] };
}
