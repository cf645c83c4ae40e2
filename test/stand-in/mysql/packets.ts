import type { Duplex } from "node:stream";

const MAX_PAYLOAD = 0xff_ffff;

export function uint(value: number, bytes: number): Buffer {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntLE(value, 0, Math.min(bytes, 6));
  return buffer;
}

export function lengthEncoded(value: number): Buffer {
  if (value < 251) return Buffer.of(value);
  const [marker, bytes] = value < 0x1_0000 ? [0xfc, 2] : value <= MAX_PAYLOAD ? [0xfd, 3] : [0xfe, 8];
  return Buffer.concat([Buffer.of(marker), uint(value, bytes)]);
}

export function withLength(value: string | Uint8Array): Uint8Array[] {
  const bytes = typeof value === "string" ? Buffer.from(value) : value;
  return [lengthEncoded(bytes.length), bytes];
}

/** The framing of the MySQL protocol: a length and a sequence number before each payload. */
export class PacketStream {
  readonly #socket: Duplex;
  readonly #chunks: AsyncIterator<Buffer>;
  #unread: Buffer = Buffer.alloc(0);
  #sequence = 0;

  constructor(socket: Duplex) {
    this.#socket = socket;
    this.#chunks = socket[Symbol.asyncIterator]();
  }

  /** The next payload, or `undefined` once the peer has gone. */
  async read(): Promise<Buffer | undefined> {
    const header = await this.#bytes(4);
    if (!header) return undefined;
    this.#sequence = header.readUInt8(3) + 1;
    const length = header.readUIntLE(0, 3);
    const payload = length > 0 ? await this.#bytes(length) : Buffer.alloc(0);
    if (!payload || length < MAX_PAYLOAD) return payload;
    const rest = await this.read();
    return rest && Buffer.concat([payload, rest]);
  }

  /** Resolves when the socket has taken the packets, so a slow reader holds the writer back. */
  write(...payloads: Buffer[]): Promise<void> {
    const parts: Buffer[] = [];
    for (const payload of payloads) {
      for (let at = 0; at <= payload.length; at += MAX_PAYLOAD) {
        const part = payload.subarray(at, at + MAX_PAYLOAD);
        parts.push(uint(part.length + (this.#sequence++ % 256) * 2 ** 24, 4), part);
      }
    }
    return new Promise((resolve, reject) =>
      this.#socket.write(Buffer.concat(parts), (error) => (error ? reject(error) : resolve())),
    );
  }

  async #bytes(count: number): Promise<Buffer | undefined> {
    const parts = [this.#unread];
    for (let length = this.#unread.length; length < count; ) {
      const { done, value } = await this.#chunks.next();
      if (done) return undefined;
      parts.push(value);
      length += value.length;
    }
    const bytes = parts.length > 1 ? Buffer.concat(parts) : this.#unread;
    this.#unread = bytes.subarray(count);
    return bytes.subarray(0, count);
  }
}
