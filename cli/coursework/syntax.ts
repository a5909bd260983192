/** Questions about a cell's code, answered by the kernel's own parser. */

import ts from "@tslab/typescript-for-tslab";

export function parse(source: string): ts.SourceFile {
  return ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest, true);
}

export function descendants(node: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (child: ts.Node): void => {
    found.push(child);
    child.forEachChild(visit);
  };
  node.forEachChild(visit);
  return found;
}

/** The calls of any of the named functions, in the order they are written. */
export function callsTo(node: ts.Node, names: readonly string[]): ts.CallExpression[] {
  return descendants(node)
    .filter(ts.isCallExpression)
    .filter((call) => names.includes(call.expression.getText()));
}

/** The variables, functions and types that code mentions. A name after a dot is none of these. */
export function namesUsed(source: string): Set<string> {
  const names = descendants(parse(source))
    .filter(ts.isIdentifier)
    .filter((name) => !(ts.isPropertyAccessExpression(name.parent) && name.parent.name === name));
  return new Set(names.map((name) => name.text));
}

export function namesBound(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((part) => (ts.isBindingElement(part) ? namesBound(part.name) : []));
}

export function namesDeclared(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => namesBound(name));
  }
  const { name } = statement as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name.text] : [];
}

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function replacing(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

/** `source` with edits applied, which must not overlap. */
export function edited(source: string, edits: readonly Edit[]): string {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), source);
}

/** A cell's import statements, and the rest of it. */
export function splitImports(source: string): { imports: string[]; rest: string } {
  const statements = parse(source).statements.filter(ts.isImportDeclaration);
  const rest = edited(
    source,
    statements.map((statement) => replacing(statement, "")),
  );
  return { imports: statements.map((statement) => statement.getText()), rest };
}

/** The names that a function, block, loop or catch clause declares for the code inside it. */
function namesInScope(node: ts.Node): string[] {
  if (ts.isFunctionLike(node)) return node.parameters.flatMap(({ name }) => namesBound(name));
  if (ts.isBlock(node)) return node.statements.flatMap(namesDeclared);
  if (ts.isCatchClause(node) && node.variableDeclaration) {
    return namesBound(node.variableDeclaration.name);
  }
  const { initializer } = node as ts.ForStatement;
  const isLoop = initializer !== undefined && ts.isVariableDeclarationList(initializer);
  return isLoop ? initializer.declarations.flatMap(({ name }) => namesBound(name)) : [];
}

/** The names that code takes from outside its own functions and blocks. */
export function freeNames(source: string): Set<string> {
  const isFree = (node: ts.Identifier): boolean => {
    const { name, propertyName, right } = node.parent as ts.BindingElement & ts.QualifiedName;
    const isLabel =
      (name === node && !ts.isShorthandPropertyAssignment(node.parent)) ||
      propertyName === node ||
      (right === node && ts.isQualifiedName(node.parent));
    return !isLabel && !ts.findAncestor(node, (scope) => namesInScope(scope).includes(node.text));
  };
  const names = descendants(parse(source)).filter(ts.isIdentifier).filter(isFree);
  return new Set(names.map(({ text }) => text));
}
