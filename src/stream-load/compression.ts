import { pipeline, Readable, type Transform } from "node:stream";
import zlib from "node:zlib";
import { UnsupportedError } from "../errors.ts";
import type { Body } from "./exchange.ts";

export type Codec = "lz4" | "gzip" | "deflate" | "zstd";

type Chunks = ReturnType<Body["chunks"]>;

/** `body` as one compressed stream, made while it is sent. Servers stop reading at the end of the first. */
export function compressor(codec: Codec): (body: Body) => Body {
  if (codec === "lz4") return (body) => ({ chunks: () => lz4Frame(body.chunks()) });
  const create = zlibCodec(codec);
  // A failure of either stream surfaces where the result is read.
  return (body) => ({
    chunks: () => pipeline(Readable.from(body.chunks(), { highWaterMark: 1 }), create(), () => {}),
  });
}

function zlibCodec(codec: Exclude<Codec, "lz4">): () => Transform {
  const options = { level: zlib.constants.Z_BEST_SPEED, chunkSize: 256 * 1024 };
  if (codec === "gzip") return () => zlib.createGzip(options);
  if (codec === "deflate") return () => zlib.createDeflate(options);
  const { createZstdCompress } = zlib as { createZstdCompress?: () => Transform };
  if (createZstdCompress === undefined) {
    throw new UnsupportedError(
      "zstd compression needs Node.js 22.15 or later; lz4_frame and gzip work here.",
    );
  }
  return createZstdCompress;
}

/** Magic number; version 1 with independent blocks; blocks of up to 4 MiB; the checksum of those two bytes. */
const LZ4_FRAME_HEADER = Uint8Array.of(0x04, 0x22, 0x4d, 0x18, 0x60, 0x70, 0x73);
const LZ4_BLOCK_BYTES = 4 * 1024 * 1024;
const LZ4_STORED_FLAG = 0x8000_0000;

/** lz4-napi makes a frame only from one whole buffer, so its blocks are framed here. */
async function* lz4Frame(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const { compress } = await import("lz4-napi");
  yield LZ4_FRAME_HEADER;
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += LZ4_BLOCK_BYTES) {
      const length = Math.min(LZ4_BLOCK_BYTES, chunk.length - start);
      const plain = Buffer.from(chunk.buffer, chunk.byteOffset + start, length);
      // The library starts a block with its plain size, in the four bytes where a frame wants the packed size.
      const block = await compress(plain);
      const stored = block.length - 4 >= length;
      block.writeUInt32LE(stored ? LZ4_STORED_FLAG + length : block.length - 4);
      yield* stored ? [block.subarray(0, 4), plain] : [block];
    }
  }
  yield new Uint8Array(4);
}
