import { createHash, randomBytes } from "node:crypto";
import type { User } from "../engine/accounts.ts";
import type { Engine } from "../engine/engine.ts";
import { type PacketStream, uint } from "./packets.ts";

const CONNECT_WITH_DB = 1 << 3;
const PLUGIN_AUTH = 1 << 19;
// Also: long flags, protocol 4.1 and its password exchange.
const CAPABILITIES = CONNECT_WITH_DB | PLUGIN_AUTH | (1 << 2) | (1 << 9) | (1 << 15);
const PLUGIN = "mysql_native_password";
export const UTF8_CHARSET = 33;

export interface Login {
  name: string;
  usedPassword: boolean;
  /** Missing if the name or password is wrong. */
  user?: User;
  database?: string;
}

export async function greet(
  packets: PacketStream,
  engine: Engine,
  connectionId: number,
): Promise<Login | undefined> {
  const salt = Buffer.from(randomBytes(15).toString("base64"));
  const terminated = (text: string | Buffer): Buffer => Buffer.from(`${text}\0`);
  await packets.write(
    Buffer.concat([
      Buffer.of(10),
      terminated(engine.dialect.mysqlVersion),
      uint(connectionId, 4),
      terminated(salt.subarray(0, 8)),
      uint(CAPABILITIES & 0xffff, 2),
      Buffer.of(UTF8_CHARSET),
      uint(0, 2),
      uint(CAPABILITIES >>> 16, 2),
      Buffer.of(salt.length + 1),
      Buffer.alloc(10),
      terminated(salt.subarray(8)),
      terminated(PLUGIN),
    ]),
  );
  const reply = await packets.read();
  if (!reply || reply.length <= 32) return undefined;

  const flags = reply.readUInt32LE(0);
  let at = 32;
  const text = (): string => {
    const start = at;
    const end = reply.indexOf(0, start);
    at = (end < 0 ? reply.length : end) + 1;
    return reply.toString("utf8", start, at - 1);
  };
  const name = text();
  let proof: Buffer | undefined = reply.subarray(at + 1, at + 1 + reply.readUInt8(at));
  at += proof.length + 1;
  const database = flags & CONNECT_WITH_DB ? text() : "";
  if (flags & PLUGIN_AUTH && text() !== PLUGIN) {
    await packets.write(Buffer.concat([Buffer.of(0xfe), terminated(PLUGIN), terminated(salt)]));
    proof = await packets.read();
  }
  if (!proof) return undefined;
  const user = engine.users.get(name);
  const accepted = user && proof.equals(expectedProof(user.password, salt));
  return {
    name,
    usedPassword: proof.length > 0,
    user: accepted ? user : undefined,
    database: database || undefined,
  };
}

function expectedProof(password: string, salt: Buffer): Uint8Array {
  if (password === "") return Buffer.alloc(0);
  const sha1 = (bytes: Buffer): Buffer => createHash("sha1").update(bytes).digest();
  const hashed = sha1(Buffer.from(password));
  const mask = sha1(Buffer.concat([salt, sha1(hashed)]));
  return hashed.map((byte, index) => byte ^ mask.readUInt8(index));
}
