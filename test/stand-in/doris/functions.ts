import { notImplemented, ServerError } from "../engine/errors.ts";
import { BITMAP, type DataType, JSON_TYPE, VARBINARY, VARCHAR } from "../engine/types.ts";
import { mapValues } from "../sql/casts.ts";
import { FUNCTIONS as SHARED, type SqlFunction, template } from "../sql/functions.ts";

const MAX_SET_MEMBERS = 32;
const KIND = { empty: 0, single32: 1, single64: 3, set: 5 };

/** A bitmap as a BE serializes it. Past 32 members that is a Roaring bitmap. */
function serializeBitmap(members: bigint[]): Buffer {
  if (members.length > MAX_SET_MEMBERS)
    throw notImplemented(`bitmap_to_base64 of more than ${MAX_SET_MEMBERS} members`);
  const bytes = Buffer.from(BigUint64Array.from(members).buffer);
  const [first] = members;
  if (first === undefined) return Buffer.of(KIND.empty);
  if (members.length > 1) return Buffer.of(KIND.set, members.length, ...bytes);
  return first < 2n ** 32n
    ? Buffer.of(KIND.single32, ...bytes.subarray(0, 4))
    : Buffer.of(KIND.single64, ...bytes);
}

const castTo =
  (type: DataType): SqlFunction =>
  ({ arg }) =>
    arg(0, type);

/** Shared functions that only StarRocks has. */
const ABSENT = [
  "to_binary",
  "from_binary",
  "parse_json",
  "json_query",
  "array_length",
  "array_to_bitmap",
  "row",
];

export const FUNCTIONS: Record<string, SqlFunction> = {
  ...Object.fromEntries(
    ABSENT.map((name): [string, SqlFunction] => [
      name,
      () => {
        throw new ServerError(`Can not found function '${name}'`);
      },
    ]),
  ),
  json_parse: castTo(JSON_TYPE),
  json_extract: SHARED.json_query as SqlFunction,
  size: SHARED.cardinality as SqlFunction,
  array_size: SHARED.cardinality as SqlFunction,
  bitmap_from_array: SHARED.array_to_bitmap as SqlFunction,
  // The unit may come first or second.
  date_trunc: (call) => {
    const swap = call.arg(0).constant === undefined;
    return (SHARED.date_trunc as SqlFunction)({
      ...call,
      arg: (i, type) => call.arg(swap ? 1 - i : i, type),
    });
  },
  to_base64: template([VARBINARY], VARCHAR, "to_base64($0)"),
  // NULL, and anything but a whole number from 0 to 2^64 - 1, gives an empty bitmap.
  to_bitmap: (call) => ({ sql: `coalesce(${SHARED.to_bitmap?.(call).sql}, [])`, type: BITMAP }),
  bitmap_to_base64: ({ session, arg }) =>
    mapValues(session, "base64", arg(0, BITMAP), VARCHAR, (members) =>
      serializeBitmap(members as bigint[]).toString("base64"),
    ),
};
