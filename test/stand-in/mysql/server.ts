import net from "node:net";
import { setImmediate } from "node:timers/promises";
import type { Engine } from "../engine/engine.ts";
import { messageOf, notImplemented, ServerError } from "../engine/errors.ts";
import { nextSessionId, Session } from "../engine/session.ts";
import { type DataType, type Field, isText } from "../engine/types.ts";
import { execute, type Result } from "../sql/execute.ts";
import { greet, UTF8_CHARSET } from "./handshake.ts";
import { lengthEncoded, PacketStream, uint, withLength } from "./packets.ts";

const COMMAND = { quit: 1, initDatabase: 2, query: 3, ping: 14, resetConnection: 31 };
const BINARY_CHARSET = 63;
const END_OF_ROWS = Buffer.of(0xfe, 0, 0, 0, 0);
const NULL_VALUE = [Buffer.of(0xfb)];

/** The protocol's type code and display width. Every other type travels as a variable-length string. */
const WIRE_TYPES: Partial<Record<DataType["kind"], [number, number]>> = {
  null: [1, 1],
  boolean: [1, 1],
  tinyint: [1, 4],
  smallint: [2, 6],
  int: [3, 11],
  bigint: [8, 20],
  float: [4, 12],
  double: [5, 22],
  decimal: [246, 40],
  date: [10, 10],
  datetime: [12, 19],
  varbinary: [252, 1_048_576],
  largeint: [254, 40],
  char: [254, 255],
  json: [254, 1_048_576],
};

/** The text protocol only: no prepared statements, and one statement in a query. */
export function createMysqlServer(engine: Engine): net.Server {
  return net.createServer({ noDelay: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    serve(engine, socket).then(
      () => socket.end(),
      () => socket.destroy(),
    );
  });
}

async function serve(engine: Engine, socket: net.Socket): Promise<void> {
  const packets = new PacketStream(socket);
  const id = nextSessionId();
  const login = await greet(packets, engine, id);
  if (!login) return;
  if (!login.user) {
    const message = `Access denied for user '${login.name}' (using password: ${login.usedPassword ? "YES" : "NO"})`;
    return packets.write(errorPacket({ code: 1045, sqlState: "28000", message }));
  }
  const session = new Session(engine, login.user, id);
  session.disconnect = () => socket.destroy();
  engine.sessions.set(id, session);
  try {
    const { database } = login;
    const admitted = await respond(packets, session, () => {
      if (database !== undefined) session.use(database);
    });
    if (!admitted) return;
    for (
      let packet = await packets.read();
      packet && packet[0] !== COMMAND.quit;
      packet = await packets.read()
    ) {
      const [command] = packet;
      const text = packet.toString("utf8", 1);
      await respond(packets, session, () => {
        if (command === COMMAND.query) return execute(session, text);
        if (command === COMMAND.initDatabase) session.use(text);
        else if (command === COMMAND.resetConnection) session.variables = { ...engine.dialect.variables };
        else if (command !== COMMAND.ping) throw notImplemented(`MySQL command ${command}`);
      });
    }
  } finally {
    engine.sessions.delete(id);
  }
}

/** Sends the outcome of some work, and tells whether it succeeded. */
async function respond(
  packets: PacketStream,
  session: Session,
  work: () => Promise<Result> | undefined,
): Promise<boolean> {
  const { dialect } = session.engine;
  try {
    const result = (await work()) ?? { affectedRows: 0 };
    if ("affectedRows" in result) {
      const info = result.info ? withLength(result.info) : [];
      await packets.write(
        Buffer.concat([Buffer.of(0), lengthEncoded(result.affectedRows), Buffer.alloc(5), ...info]),
      );
      return true;
    }
    const { columns } = result;
    await packets.write(lengthEncoded(columns.length), ...columns.map(columnPacket), END_OF_ROWS);
    for await (const batch of result.batches) {
      const rows = batch.map((row) => {
        const fields = columns.map(({ type }, i) =>
          row[i] === null ? null : dialect.print(type, row[i] ?? null),
        );
        return Buffer.concat(fields.flatMap((field) => (field === null ? NULL_VALUE : withLength(field))));
      });
      await packets.write(...rows);
      await setImmediate();
    }
    await packets.write(END_OF_ROWS);
    return true;
  } catch (error) {
    const known = error instanceof ServerError ? error : new ServerError(messageOf(error), "runtime");
    await packets.write(errorPacket(dialect.describeError(known)));
    return false;
  }
}

function errorPacket({
  code,
  sqlState,
  message,
}: {
  code: number;
  sqlState: string;
  message: string;
}): Buffer {
  return Buffer.concat([Buffer.of(0xff), uint(code, 2), Buffer.from(`#${sqlState}${message}`)]);
}

function columnPacket({ name, type }: Field): Buffer {
  const [code, width] = WIRE_TYPES[type.kind] ?? [253, 1_048_576];
  const isUtf8 = isText(type) || type.kind === "largeint" || type.kind === "json";
  const isDecimal = type.kind === "decimal";
  return Buffer.concat([
    ...["def", "", "", "", name, name].flatMap(withLength),
    Buffer.of(0x0c),
    uint(isUtf8 ? UTF8_CHARSET : BINARY_CHARSET, 2),
    uint(isDecimal ? type.precision + (type.scale > 0 ? 2 : 1) : width, 4),
    Buffer.of(code, 0, 0, isDecimal ? type.scale : 0, 0, 0),
  ]);
}
