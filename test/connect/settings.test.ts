import { inspect } from "node:util";
import { afterEach, expect, test, vi } from "vitest";
import { resolveSettings } from "../../src/connect/settings.ts";
import { InvalidInputError } from "../../src/errors.ts";

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ["sc://spark", { address: "spark:15002", tls: undefined }],
  [" SC://spark_1.example:443/ ", { address: "spark_1.example:443" }],
  ["sc://[::1]", { address: "[::1]:15002" }],
  ["sc://[2001:db8::1]:7/;use_ssl=TRUE;", { address: "[2001:db8::1]:7", tls: {} }],
  ["sc://spark;User_Id=a%20b", { userId: "a b", headers: new Map() }],
  ["sc://spark/;token=a+b/c==", { tls: {}, headers: new Map([["authorization", "Bearer a+b/c=="]]) }],
  ["sc://localhost/;token=a", { tls: undefined }],
  ["sc://127.0.0.1.example/;token=a", { tls: {} }],
  ["sc://spark/;grpc_max_message_size=65536", { maxMessageBytes: 65536, headers: new Map() }],
  [
    "sc://spark/;grpc_keepalive_enabled=false;grpc_keepalive_time_ms=9",
    { keepalive: { enabled: false, timeMs: 9, timeoutMs: 9 } },
  ],
])("%s", (url, expected) => {
  expect(resolveSettings(url)).toMatchObject(expected);
});

test("the token comes from the option, then the string, then the environment", () => {
  vi.stubEnv("SPARK_CONNECT_AUTHENTICATE_TOKEN", "c");
  const all = [
    resolveSettings("sc://h/;token=b", { token: "a\n" }),
    resolveSettings("sc://h/;token=b"),
    resolveSettings("sc://h"),
  ];
  expect(all.map(({ headers }) => headers.get("authorization"))).toEqual([
    "Bearer a",
    "Bearer b",
    "Bearer c",
  ]);
});

test.each([
  ["http://h/;token=SECRET", {}, /must start with sc:\/\//],
  ["sc:///;token=SECRET", {}, /needs a host/],
  ["sc://::1/;token=SECRET", {}, /IPv6 in brackets/],
  ["sc://h:SECRET", {}, /port from 1 to 65535/],
  ["sc://h:70000", {}, /port from 1 to 65535/],
  ["sc://me:SECRET@h", {}, /not before an @/],
  ["sc://h/token=SECRET", {}, /cannot have a path/],
  ["sc://h?token=SECRET", {}, /cannot have a path or a \?query/],
  ["sc://h/;use_ssl=true;SECRET", {}, /number 2\) that is not name=value/],
  ["sc://h/;token=SECRET%", {}, /stray %/],
  ["sc://h/;token=", {}, /empty token/],
  ["sc://h/;token=SECRET%0D%0Aa:b", {}, /The token must be printable/],
  ["sc://h/;token=SECRET;use_ssl=false", {}, /only over TLS/],
  ["sc://h/;use_ssl=false", { tls: {} }, /the tls option is set/],
  ["sc://h/;use_ssl=SECRET", {}, /true or false for use_ssl/],
  ["sc://h/;session_id=SECRET", {}, /UUID for session_id/],
  ["sc://h/;grpc_max_message_size=1g", {}, /grpc_max_message_size must be a whole number/],
  [`sc://h/;user_agent=${"a".repeat(2049)}`, {}, /at most 2048/],
  ["sc://h", { headers: { "a b": "SECRET" } }, /name of a header/],
  ["sc://h", { headers: { "Content-Type": "SECRET" } }, /reserves the header content-type/],
  ["sc://h", { retryTimeoutMs: -1 }, /retryTimeoutMs must be a whole number from 0/],
  ["sc://h", { keepAliveMs: 1 }, /no connection option keepAliveMs.*keepaliveMs/],
  ["sc://h", { tls: { caFile: "ca.pem" } }, /no connection option tls.caFile/],
])("bad input is refused without being quoted (%#)", (url, options, message) => {
  let error: unknown;
  try {
    resolveSettings(url, options);
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(InvalidInputError);
  expect(String(error)).toMatch(message);
  expect(inspect(error)).not.toMatch(/secret/i);
});
