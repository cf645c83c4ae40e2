import { once } from "node:events";
import net from "node:net";
import { type Table, tableFromIPC } from "apache-arrow";
import { onTestFinished } from "vitest";
import {
  MESSAGE,
  readMessage,
  type Struct,
  T,
  type Typed,
  text,
  writeMessage,
} from "../reads/thrift-wire.ts";

export interface Plan {
  opaqued_query_plan: string;
  partitions: Record<string, { routings: string[] }>;
}

export interface ScanReply {
  code: number;
  result: Struct;
}

export interface Scanner {
  open(tablets?: string[], more?: Struct): Promise<ScanReply>;
  next(opened: ScanReply, offset: number): Promise<ScanReply>;
  close(opened: ScanReply): Promise<ScanReply>;
  /** Scans tablets to their end, and returns each batch. */
  read(tablets?: string[]): Promise<Table[]>;
}

const i64 = (value: number): Typed => [T.i64, value];

/** Connects to the BE that a plan names, until the test ends. */
export async function scannerFor(plan: Plan): Promise<Scanner> {
  const { hostname, port } = new URL(`thrift://${Object.values(plan.partitions)[0]?.routings[0]}`);
  const socket = net.connect(Number(port), hostname);
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  const chunks = socket[Symbol.asyncIterator]();

  async function call(name: string, request: Struct): Promise<ScanReply> {
    socket.write(writeMessage({ kind: MESSAGE.call, name, sequence: 1, body: { 1: [T.struct, request] } }));
    for (let bytes = Buffer.alloc(0); ; ) {
      bytes = Buffer.concat([bytes, (await chunks.next()).value]);
      const result = readMessage(bytes)?.[0].body[0]?.[1] as Struct | undefined;
      if (result) return { code: Number((result[1] as [number, Struct])[1][1]?.[1]), result };
    }
  }

  const scanner: Scanner = {
    open: (tablets = Object.keys(plan.partitions), more = {}) =>
      call("open_scanner", {
        1: text("default_cluster"),
        2: text("db"),
        3: text("table"),
        4: [T.list, tablets.map((id) => i64(Number(id)))],
        5: text(plan.opaqued_query_plan),
        6: [T.i32, 100],
        12: [T.i32, 600],
        13: i64(2 ** 31),
        ...more,
      }),
    next: ({ result }, offset) => call("get_next", { 1: result[2], 2: i64(offset) }),
    close: ({ result }) => call("close_scanner", { 1: result[2] }),
    async read(tablets) {
      const opened = await scanner.open(tablets);
      const batches: Table[] = [];
      for (let offset = 0; ; offset += batches.at(-1)?.numRows ?? 0) {
        const { code, result } = await scanner.next(opened, offset);
        if (code !== 0) throw new Error(`get_next failed with status ${code}`);
        if (result[2]?.[1]) break;
        batches.push(tableFromIPC(new Uint8Array(result[3]?.[1] as Buffer)));
      }
      await scanner.close(opened);
      return batches;
    },
  };
  return scanner;
}

/** The names and type numbers under `selected_columns`. */
export function selectedColumns({ result }: ScanReply): [string, number][] {
  const [, columns] = result[3] as [number, [number, Struct][]];
  return columns.map(([, column]) => [String(column[1]?.[1]), Number(column[2]?.[1])]);
}
