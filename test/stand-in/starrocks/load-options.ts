import { notImplemented, ServerError } from "../engine/errors.ts";
import type { PartitionNames } from "../engine/partitions.ts";
import type { Request } from "../http/server.ts";

/** What the headers of a load ask for. */
export interface LoadOptions {
  format: "csv" | "json";
  codec?: string;
  columnSeparator: Buffer;
  rowDelimiter: Buffer;
  enclose?: number;
  escape?: number;
  trimSpace: boolean;
  skipHeader: number;
  jsonPaths?: string;
  jsonRoot?: string;
  stripOuterArray: boolean;
  columns?: string;
  where?: string;
  partitions?: PartitionNames;
  strict: boolean;
  partial: boolean;
  columnMode: boolean;
  mergeCondition?: string;
  timeZone?: string;
}

export class InvalidArgument extends ServerError {}

const CSV_CODECS = ["gzip", "bzip2", "lz4", "deflate", "zstd"];
const JSON_CODECS = ["gzip", "bzip2", "lz4_frame", "zstd"];
const MAX_DELIMITER_BYTES = 50;
const MAX_TIMEOUT_SECONDS = 259_200;
const DEFAULT_TIMEOUT_SECONDS = 600;

/** The transaction interface reads fewer headers than a plain load, and one of them more narrowly. */
export function parseLoadOptions(request: Request, inTransaction: boolean): LoadOptions {
  const header = (name: string): string | undefined => request.header(name);
  const plainOnly = (name: string): string | undefined => (inTransaction ? undefined : header(name));
  const isTrue = (name: string): boolean => header(name)?.toLowerCase() === "true";
  const unsupported = ["negative", "enable_merge_commit"].find(isTrue);
  if (unsupported) throw notImplemented(`the header ${unsupported}`);
  if (header("content-encoding") && header("compression")) {
    throw new InvalidArgument("Only one of http header content-encoding and compression can be set");
  }
  const skipHeader = Number(plainOnly("skip_header") ?? 0);
  if (!(skipHeader >= 0)) throw new InvalidArgument("skip_header must be equal or greater than 0");
  return {
    ...parseFormat(header("format"), header("content-encoding") ?? header("compression")),
    columnSeparator: parseDelimiter(header("column_separator") ?? "\t"),
    rowDelimiter: parseDelimiter(header("row_delimiter") ?? "\n"),
    enclose: Buffer.from(plainOnly("enclose") ?? "")[0],
    escape: Buffer.from(plainOnly("escape") ?? "")[0],
    trimSpace: parseBoolean(plainOnly("trim_space"), "trim space"),
    skipHeader,
    jsonPaths: header("jsonpaths"),
    jsonRoot: header("json_root"),
    stripOuterArray: isTrue("strip_outer_array"),
    columns: header("columns"),
    where: header("where"),
    partitions: parsePartitions(header("partitions"), header("temporary_partitions")),
    strict: parseBoolean(header("strict_mode"), "strict mode"),
    partial: inTransaction
      ? header("partial_update") === "true"
      : parseBoolean(header("partial_update"), "partial update flag"),
    columnMode: header("partial_update_mode") === "column",
    mergeCondition: header("merge_condition"),
    timeZone: header("timezone"),
  };
}

export function parseSeconds(request: Request, name: string): number | undefined {
  const text = request.header(name);
  if (text !== undefined && !/^\d{1,9}$/.test(text)) throw new InvalidArgument("Invalid timeout format");
  return text === undefined ? undefined : Number(text);
}

export function parseTimeout(request: Request): number {
  const seconds = parseSeconds(request, "timeout") ?? DEFAULT_TIMEOUT_SECONDS;
  if (seconds >= 1 && seconds <= MAX_TIMEOUT_SECONDS) return seconds;
  throw new ServerError(
    `Invalid timeout: ${seconds}. Timeout should between 1 and ${MAX_TIMEOUT_SECONDS} seconds`,
  );
}

export function parseFilterRatio(request: Request): number {
  return Number.parseFloat(request.header("max_filter_ratio") ?? "") || 0;
}

/** CSV takes its codec from `format` alone. */
function parseFormat(text = "csv", compression?: string): Pick<LoadOptions, "format" | "codec"> {
  const format = text.toLowerCase();
  if (format === "csv") return { format };
  if (CSV_CODECS.includes(format)) return { format: "csv", codec: format };
  if (format !== "json") throw new ServerError(`unknown data format, format=${text}`, "runtime");
  const codec = compression?.toLowerCase();
  if (codec !== undefined && !JSON_CODECS.includes(codec))
    throw new ServerError(`Unsupported compression algorithm: ${compression}`);
  return { format, codec };
}

function parseBoolean(text: string | undefined, what: string): boolean {
  if (!/^(true|false)$/i.test(text ?? "false"))
    throw new InvalidArgument(`Invalid ${what} format. Must be bool type`);
  return text?.toLowerCase() === "true";
}

function parseDelimiter(text: string): Buffer {
  const [, hex] = /^(?:\\x|0x)(.*)$/is.exec(text) ?? [];
  if (hex !== undefined && !/^([0-9a-f]{2})+$/i.test(hex))
    throw new ServerError(`Invalid delimiter '${text}': invalid hex format`);
  // The FE turns the bytes into a Java string, which bytes above 7F do not survive.
  const decoded = hex === undefined ? text : String.fromCharCode(...new Int8Array(Buffer.from(hex, "hex")));
  const bytes = Buffer.from(decoded);
  if (bytes.length > MAX_DELIMITER_BYTES)
    throw new ServerError(
      `the column separator and row delimiter are limited to ${MAX_DELIMITER_BYTES} bytes`,
    );
  return bytes;
}

function parsePartitions(regular?: string, temporary?: string): PartitionNames | undefined {
  if (regular && temporary)
    throw new InvalidArgument("Can not specify both partitions and temporary partitions");
  const names = (regular ?? temporary)?.trim().split(/\s*,\s*/);
  return names && { names, temporary: temporary !== undefined };
}
