import { afterEach, expect, test, vi } from "vitest";
import { installBridge, requireBridge } from "../../src/bridge/install.ts";
import { resultBatches } from "../../src/bridge/result-batches.ts";
import { isSmall } from "../../src/bridge/small-plan.ts";
import { ConnectClient } from "../../src/connect/client.ts";
import type { Expression } from "../../src/connect/gen/expressions.ts";
import type { Relation } from "../../src/connect/gen/relations.ts";
import { ConnectionError, UnsupportedError } from "../../src/errors.ts";
import { all, column, ids, remote, sliced, sql, testClient } from "./support.ts";

const [refusing, flaky, unused] = [testClient(), testClient(), testClient()];
const range = (end: bigint): Relation => ({ range: { end, step: 1n } });

afterEach(() => void vi.restoreAllMocks());

test("where the upload is refused, results come as plain queries with one warning", async () => {
  const upload = vi
    .spyOn(refusing, "addArtifacts")
    .mockRejectedValue(new UnsupportedError("no artifacts here"));
  const warning = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  for (const rows of [3, 5]) {
    expect(column(await all(sliced(refusing, `SELECT id FROM range(${rows})`)))).toEqual(ids(rows));
  }
  expect(upload).toHaveBeenCalledOnce();
  expect(warning.mock.calls).toEqual([[expect.stringContaining("no artifacts here"), "SparkRocksWarning"]]);
  await expect(requireBridge(refusing, "foreachBatch")).rejects.toThrow(
    /^foreachBatch needs .*no artifacts here/,
  );
});

test("a broken connection is no refusal, and the jar goes up once for a session", async () => {
  const upload = vi.spyOn(flaky, "addArtifacts").mockRejectedValueOnce(new ConnectionError("cut"));
  await expect(installBridge(flaky)).rejects.toThrow("cut");
  expect(await Promise.all([installBridge(flaky), installBridge(flaky)])).toEqual([undefined, undefined]);
  expect(upload).toHaveBeenCalledTimes(2);

  const sameSession = new ConnectClient(`${remote}/;session_id=${flaky.sessionId}`);
  expect(await installBridge(sameSession)).toBeUndefined();
  await sameSession.close();
});

test("a plan known to be small is one plain query", async () => {
  const upload = vi.spyOn(unused, "addArtifacts");
  const execute = vi.spyOn(unused, "execute");
  expect(column(await all(resultBatches(unused, range(2n))))).toEqual(ids(2));
  expect(upload).not.toHaveBeenCalled();
  expect(execute).toHaveBeenCalledOnce();
});

const local = (bytes: number): Relation => ({ localRelation: { data: new Uint8Array(bytes) } });
const select = (expression: Expression): Relation => ({
  project: { input: local(9), expressions: [expression] },
});
const id = { unresolvedAttribute: { unparsedIdentifier: "id" } };
const repeat = { unresolvedFunction: { functionName: "repeat", arguments: [id, id] } };

test.each<[string, Relation, boolean]>([
  ["a little local data, renamed and filtered", { toDf: { input: { filter: { input: local(9) } } } }, true],
  ["a cast column", select({ alias: { expr: { cast: { expr: id } } } }), true],
  ["a short literal", select({ literal: { string: "upsert" } }), true],
  ["much local data", local(1 << 20), false],
  ["a long range", range(10n ** 9n), false],
  ["a long range downwards", { range: { end: -(10n ** 9n), step: -1n } }, false],
  ["a function", select(repeat), false],
  ["a function in a new column", { withColumns: { input: local(9), aliases: [{ expr: repeat }] } }, false],
  ["a long literal", select({ literal: { string: "x".repeat(9999) } }), false],
  ["a join", { join: { left: local(9), right: local(9) } }, false],
  ["a limit over rows of unknown width", { limit: { input: sql("TABLE t"), limit: 2000 } }, false],
])("tells whether %s is known to be small", (_, plan, expected) => {
  expect(isSmall(plan)).toBe(expected);
});
