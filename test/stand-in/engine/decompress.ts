import { promisify } from "node:util";
import { gunzip, inflate } from "node:zlib";
import { decompressFrame } from "lz4-napi";
import { messageOf, notImplemented, ServerError } from "./errors.ts";

const DECODERS: Record<string, (body: Buffer) => Promise<Buffer>> = {
  gzip: promisify(gunzip),
  deflate: promisify(inflate),
  lz4: decompressFrame,
  lz4_frame: decompressFrame,
};

export async function decompress(body: Buffer, codec: string | undefined): Promise<Buffer> {
  if (codec === undefined || body.length === 0) return body;
  const decode = DECODERS[codec];
  if (!decode) throw notImplemented(`${codec} compression`);
  return decode(body).catch((error) => {
    throw new ServerError(`Failed to decompress ${codec} data: ${messageOf(error)}`, "runtime");
  });
}
