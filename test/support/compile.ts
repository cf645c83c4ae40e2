import { fileURLToPath } from "node:url";
import ts from "typescript";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

export interface Compiled {
  /** The expression's type, as an editor shows it. */
  readonly type: string;
  readonly errors: string[];
}

/** Type-checks expressions after a prelude, all in one program, under the project's compiler options. */
export function compileExpressions(prelude: string, expressions: readonly string[]) {
  const path = `${ROOT}test/expressions.ts`;
  const text = [prelude, ...expressions.map((code, index) => `const case${index} = ${code};`)].join("\n");
  const { config } = ts.readConfigFile(`${ROOT}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === path ? text : ts.sys.readFile(name));
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path) as ts.SourceFile;
  const checker = program.getTypeChecker();

  const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  const errorsIn = (from: number, to: number) =>
    diagnostics
      .filter(({ start = 0 }) => start >= from && start < to)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
  const preludeErrors = errorsIn(0, prelude.length);
  if (preludeErrors.length > 0) throw new Error(preludeErrors.join("\n"));

  const statements = file.statements.slice(-expressions.length).filter(ts.isVariableStatement);
  return new Map(
    statements.map((statement, index): [string | undefined, Compiled] => {
      const type = checker.getTypeAtLocation(statement.declarationList.declarations[0] ?? statement);
      return [
        expressions[index],
        {
          type: checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation),
          errors: errorsIn(statement.pos, statement.end),
        },
      ];
    }),
  );
}
