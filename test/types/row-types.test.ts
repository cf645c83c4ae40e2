import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

test("schemas and values give the row types that the fixture states", () => {
  const fixture = fileURLToPath(new URL("row-types.fixture.ts", import.meta.url));
  const program = ts.createProgram([fixture], {
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2022.d.ts"],
    types: [],
  });
  const problems = ts.getPreEmitDiagnostics(program, program.getSourceFile(fixture));
  const host = ts.createCompilerHost({});
  expect(ts.formatDiagnostics(problems, host)).toBe("");
});
