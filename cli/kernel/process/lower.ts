/** TypeScript's own compiler rewrites the little that ours cannot take, such as a namespace. */
import { SourceMap } from "node:module";
import type TypeScript from "@tslab/typescript-for-tslab";
import { CompileError, needsLowering } from "../../../lib/notebook/cells/index.js";
import { compiler } from "../tslab.js";

export interface Lowered {
  text: string;
  /** The reader's line that a line of `text` came from. */
  lineOf(line: number): number;
}

/** The source as it is, unless it needs lowering: the compiler takes a while to load. */
export function lower(source: string): Lowered {
  if (!needsLowering(source)) return { text: source, lineOf: (line) => line };
  const ts = compiler();
  const { factory } = ts;
  const prepare = (file: TypeScript.SourceFile): TypeScript.SourceFile => {
    // JSON is loaded without an assertion.
    const statements = file.statements.map((node) =>
      ts.isImportDeclaration(node)
        ? factory.updateImportDeclaration(
            node,
            node.modifiers,
            node.importClause,
            node.moduleSpecifier,
            undefined,
          )
        : node,
    );
    // A decorated class becomes an expression, which must not be shown as the cell's value.
    const last = statements.findLast((node) => !ts.isEmptyStatement(node));
    if (last && !ts.isExpressionStatement(last))
      statements.push(factory.createExpressionStatement(factory.createVoidZero()));
    return factory.updateSourceFile(file, statements);
  };
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(source, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      experimentalDecorators: true,
      // A later cell may use an import that this one does not.
      verbatimModuleSyntax: true,
      sourceMap: true,
    },
    transformers: { before: [() => prepare] },
    reportDiagnostics: true,
  });
  const [fault] = diagnostics ?? [];
  if (fault?.file) {
    const { line, character } = fault.file.getLineAndCharacterOfPosition(fault.start ?? 0);
    const cause = ts.flattenDiagnosticMessageText(fault.messageText, "\n");
    throw new CompileError(cause, line + 1, character + 1);
  }
  const map = new SourceMap(JSON.parse(sourceMapText as string));
  const lines = outputText.split("\n");
  return {
    text: outputText.replace(/\/\/# sourceMappingURL=.*$/, ""),
    lineOf(line) {
      const entry = map.findEntry(line - 1, lines[line - 1]?.search(/\S|$/) ?? 0);
      // The compiler's helper functions come before anything that is mapped.
      return "originalLine" in entry ? entry.originalLine + 1 : 1;
    },
  };
}
