/** Parameters follow papermill: a cell tagged "injected-parameters" overrides the one before it. */
import type TypeScript from "@tslab/typescript-for-tslab";
import { holdsParameters } from "../../lib/notebook/document/controls.js";
import { formatValue, parseValue } from "../../lib/notebook/document/parameter-values.js";
import { isRecord, quote, suggestion } from "../../lib/support/checks.js";
import { compiler } from "../kernel/tslab.js";
import type { Cell, Notebook } from "./format.js";

interface Declaration {
  name: string;
  keyword: "const" | "let";
  type: string | undefined;
  /** The code after the equals sign. */
  code: string;
  /** Undefined if the code is not plain data. */
  value: unknown;
  /** The names that the code uses. */
  uses: string[];
}

/** Each parameter's value, overrides included. One that is computed is given as its code. */
export function parametersOf(notebook: Notebook): Record<string, unknown> {
  return Object.fromEntries(
    declarations(notebook).map(({ name, value, code }) => [
      name,
      value === undefined ? code : value,
    ]),
  );
}

/** Reads `name=value` arguments. The values stay text until the parameter's type is known. */
export function parseAssignments(assignments: readonly string[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const assignment of assignments) {
    const [, name, text] = /^\s*([^=]+?)\s*=(.*)$/s.exec(assignment) ?? [];
    if (!name) throw new Error(`Write a parameter as -p name=value, not ${quote(assignment)}.`);
    if (texts.has(name)) throw new Error(`The parameter ${quote(name)} is given twice.`);
    texts.set(name, text);
  }
  return texts;
}

/** Refuses a name that none of the notebooks has, and lists those that they do have. */
export function checkKnown(names: Iterable<string>, notebooks: Map<string, Notebook>): void {
  const known = [...notebooks].map(([title, notebook]) => ({
    title,
    names: Object.keys(parametersOf(notebook)),
  }));
  const all = known.flatMap((each) => each.names);
  for (const name of names) {
    if (all.includes(name)) continue;
    const lists = known.map((each) => `\n  ${each.title}: ${each.names.join(", ") || "none"}`);
    throw new Error(
      `There is no parameter ${quote(name)}.${suggestion(name, all)} The parameters are:${lists.join("")}`,
    );
  }
}

/** The notebook with a cell that sets those of `texts` that it knows, and whatever follows from them. */
export function injectParameters(notebook: Notebook, texts: Map<string, string>): Notebook {
  const changed = new Set<string>();
  const lines = declarations(notebook).flatMap(({ name, keyword, type, code, value, uses }) => {
    const text = texts.get(name);
    if (text === undefined && !uses.some((used) => changed.has(used))) return [];
    changed.add(name);
    if (text !== undefined) {
      const given = parseValue(name, text, value);
      code = formatValue(given);
      // Left as a literal type, a later `seed === 1` would be refused as never true.
      if (typeof given === "number" || typeof given === "boolean") type ??= typeof given;
    }
    return `${keyword} ${name}${type ? `: ${type}` : ""} = ${code};`;
  });
  if (lines.length === 0) return notebook;
  const injected: Cell = {
    cell_type: "code",
    metadata: { tags: ["injected-parameters"] },
    source: lines.join("\n"),
  };
  const place = notebook.cells.findLastIndex(holdsParameters) + 1;
  return { ...notebook, cells: notebook.cells.toSpliced(place, 0, injected) };
}

function declarations(notebook: Notebook): Declaration[] {
  const latest = new Map<string, Declaration>();
  for (const cell of notebook.cells.filter(holdsParameters)) {
    const ts = compiler();
    const file = ts.createSourceFile("cell.ts", cell.source, ts.ScriptTarget.Latest, true);
    for (const { declarationList: list } of file.statements.filter(ts.isVariableStatement)) {
      for (const { name, type, initializer } of list.declarations) {
        if (!ts.isIdentifier(name) || !initializer) continue;
        const asserted = ts.isAsExpression(initializer) ? initializer.type.getText() : "const";
        latest.set(name.text, {
          name: name.text,
          keyword: list.flags & ts.NodeFlags.Const ? "const" : "let",
          type: type?.getText() ?? (asserted === "const" ? undefined : asserted),
          code: initializer.getText(),
          value: literalValue(initializer),
          uses: namesIn(initializer),
        });
      }
    }
  }
  return [...latest.values()];
}

function namesIn(node: TypeScript.Node): string[] {
  return compiler().isIdentifier(node) ? [node.text] : node.getChildren().flatMap(namesIn);
}

/** The value of code that is plain data, or a ratio of numbers such as 1 / 3. */
function literalValue(node: TypeScript.Node): unknown {
  const ts = compiler();
  if (ts.isAsExpression(node) || ts.isParenthesizedExpression(node)) {
    return literalValue(node.expression);
  }
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.map(literalValue);
    return items.includes(undefined) ? undefined : items;
  }
  if (ts.isObjectLiteralExpression(node)) {
    const entries = node.properties.map((property) =>
      ts.isPropertyAssignment(property) && "text" in property.name
        ? [property.name.text, literalValue(property.initializer)]
        : ["", undefined],
    );
    return entries.some(([, value]) => value === undefined)
      ? undefined
      : Object.fromEntries(entries);
  }
  const value = parseValue("", node.getText().replaceAll("_", ""), undefined);
  return typeof value === "string" || isRecord(value) ? undefined : value;
}
