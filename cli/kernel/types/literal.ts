/**
 * TypeScript widens what a variable holds: in `const options = { until: "deadlock" }` the word
 * becomes any string, and `[0, 1]` a list of any length, so `simulate(network, options)` is refused.
 * With `as const` the lists become read-only, and are refused for that. So a statement that fails
 * is read a second time with every value taken literally, and is refused only if that fails too.
 */
import type TypeScript from "@tslab/typescript-for-tslab";
import { compiler } from "../tslab.js";

const ts = compiler();

export interface Reading {
  text: string;
  /** The place in the original of a place in `text`. */
  original(position: number): number;
}

/** Whether the value is stored as it is, as against computed with, or used as a name. */
function isStored(node: TypeScript.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isArrayLiteralExpression(parent) || ts.isReturnStatement(parent)) return true;
  if (ts.isArrowFunction(parent)) return parent.body === node;
  if (ts.isForOfStatement(parent)) return parent.expression === node;
  if (ts.isAsExpression(parent)) return ts.isConstTypeReference(parent.type);
  const holds = ts.isPropertyAssignment(parent) || ts.isVariableDeclaration(parent);
  return holds && parent.initializer === node;
}

/** Whether `node` is within the left side of `[a, b] = pair`. */
function isPattern(node: TypeScript.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node;
  if (ts.isForOfStatement(parent)) return parent.initializer === node;
  const isPart = ts.isPropertyAssignment(parent) || ts.isObjectLiteralExpression(parent);
  return (isPart || ts.isArrayLiteralExpression(parent)) && isPattern(parent);
}

/** `text` with each stored word as that word, each stored list as a tuple, and nothing read-only. */
export function readLiterally(text: string): Reading {
  const file = ts.createSourceFile("cell.ts", text, ts.ScriptTarget.Latest, true);
  const insertions: { at: number; text: string }[] = [];
  let blanked = text;
  function visit(node: TypeScript.Node): void {
    const isList = ts.isArrayLiteralExpression(node) && node.elements.length > 0;
    const isTuple = isList && isStored(node) && !isPattern(node);
    if (isTuple) insertions.push({ at: node.getStart(), text: "(" });
    ts.forEachChild(node, visit);
    if (isTuple) insertions.push({ at: node.end, text: " satisfies [unknown?, ...unknown[]])" });
    if (ts.isStringLiteralLike(node) && isStored(node)) {
      insertions.push({ at: node.end, text: " as const" });
    }
    if (ts.isAsExpression(node) && ts.isConstTypeReference(node.type)) {
      const [start, end] = [node.expression.end, node.type.end];
      blanked = blanked.slice(0, start) + " ".repeat(end - start) + blanked.slice(end);
    }
  }
  visit(file);

  const pieces = insertions.map(
    ({ at, text }, i) => blanked.slice(insertions[i - 1]?.at ?? 0, at) + text,
  );
  return {
    text: pieces.join("") + blanked.slice(insertions.at(-1)?.at ?? 0),
    original(position) {
      let shift = 0;
      for (const { at, text } of insertions) {
        if (at + shift >= position) break;
        shift += Math.min(text.length, position - at - shift);
      }
      return position - shift;
    },
  };
}
