/**
 * What stands in a solution's place. A student's copy must compile and run while it is blank,
 * so a stub still declares every name that other code needs.
 */

import ts from "@tslab/typescript-for-tslab";
import { NOT_ANSWERED } from "../../lib/notebook/exercises/answers.js";
import { findRegions, replaceRegions, type Region } from "./regions.js";
import { descendants, namesBound, namesDeclared, namesUsed, parse } from "./syntax.js";

const PROMPT = "// YOUR CODE HERE";
const UNWRITTEN = `throw new Error(${JSON.stringify(NOT_ANSWERED)});`;
export const TEXT_STUB = "YOUR ANSWER HERE";

function functionStub(name: string, node: ts.SignatureDeclaration): string[] {
  const list = (nodes: readonly ts.Node[]): string => nodes.map((n) => n.getText()).join(", ");
  const generic = node.typeParameters ? `<${list(node.typeParameters)}>` : "";
  const signature = `${name}${generic}(${list(node.parameters)}): ${node.type?.getText() ?? "any"}`;
  return [`function ${signature} {`, `  ${PROMPT}`, `  ${UNWRITTEN}`, "}"];
}

function valueStub(name: string): string[] {
  return [PROMPT, `const ${name}: any = undefined;`];
}

function declarationStubs(statement: ts.Statement, needed: ReadonlySet<string>): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name, initializer: value }) =>
      namesBound(name)
        .filter((bound) => needed.has(bound))
        .flatMap((bound) =>
          value && ts.isFunctionLike(value) ? functionStub(bound, value) : valueStub(bound),
        ),
    );
  }
  const [name] = namesDeclared(statement);
  if (!needed.has(name)) return [];
  if (ts.isFunctionDeclaration(statement)) return functionStub(name, statement);
  const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
  return isType ? statement.getText().split("\n") : valueStub(name);
}

function stubLines(file: ts.SourceFile, region: Region, needed: ReadonlySet<string>): string[] {
  const holder =
    descendants(file).findLast((n) => n.getStart() < region.start && n.end > region.start) ?? file;
  const owner = ts.findAncestor(holder, ts.isFunctionLike);
  if (ts.isClassLike(holder) || ts.isObjectLiteralExpression(holder)) return [PROMPT];
  if (!ts.isBlock(holder) && !ts.isSourceFile(holder)) {
    return [PROMPT, `undefined as any${/[;,]$/.exec(region.inside)?.[0] ?? ""}`];
  }
  const after = owner ? namesUsed(file.text.slice(region.end, holder.end)) : needed;
  const stubs = holder.statements
    .filter((statement) => statement.getStart() >= region.start && statement.end <= region.end)
    .flatMap((statement) => declarationStubs(statement, after));
  const lines = stubs.length > 0 ? stubs : [PROMPT];
  // A function that only throws is inferred to return void, which its callers could not use.
  return owner ? [...lines, owner.type ? UNWRITTEN : "return undefined as any;"] : lines;
}

/** An answer cell without its solution. `usedLater` holds the names that later cells mention. */
export function stubCode(source: string, usedLater: ReadonlySet<string>): string {
  const marked =
    findRegions(source, "SOLUTION").length > 0
      ? source
      : `// BEGIN SOLUTION\n${source}\n// END SOLUTION`;
  const file = parse(marked);
  const needed = new Set([
    ...usedLater,
    ...namesUsed(replaceRegions(marked, "SOLUTION", () => "")),
  ]);
  return replaceRegions(marked, "SOLUTION", (region) =>
    stubLines(file, region, needed)
      .map((line) => region.indent + line)
      .join("\n"),
  );
}

/** Whether a statement of a handout is a stub, and not code that the student was given. */
export function isStub(statement: ts.Statement): boolean {
  const text = statement.getText();
  return text.includes(PROMPT) || text.endsWith(": any = undefined;");
}

export function stubText(source: string): string {
  if (findRegions(source, "SOLUTION").length === 0) return TEXT_STUB;
  return replaceRegions(source, "SOLUTION", () => TEXT_STUB);
}
