import type TypeScript from "@tslab/typescript-for-tslab";
import { compiler } from "../typescript.js";

const ts = compiler();
const { factory } = ts;

const shared = (name: string): TypeScript.Expression =>
  factory.createPropertyAccessExpression(factory.createIdentifier("exports"), name);

/**
 * Cells share their variables through one object, and tslab turns each use of a name from an
 * earlier cell into `exports.name`. This step runs before tslab's, and mends three cases:
 * - it misses the shorthand `{ name }`;
 * - it also rewrites the key in `const { key: name } = value`, which is then no longer valid;
 * - a function keeps its own cell's copy of a `let`, and never sees a later cell assign to it.
 */
export function shareNames(
  checker: TypeScript.TypeChecker,
  earlierCells: TypeScript.SourceFile,
  cell: TypeScript.SourceFile,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const isEarlier = (symbol: TypeScript.Symbol | undefined): boolean =>
    symbol?.declarations?.some((node) => node.getSourceFile() === earlierCells) ?? false;

  /** Whether `use` means a top-level `let` or `var` of this cell that has been shared by then. */
  function isOwnMutable(symbol: TypeScript.Symbol | undefined, use: TypeScript.Node): boolean {
    const declaration = symbol?.valueDeclaration;
    if (!declaration || !(symbol.flags & ts.SymbolFlags.Variable)) return false;
    const isName = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
    if (!isName || declaration.name === use) return false;
    const list = ts.findAncestor(declaration, ts.isVariableDeclarationList);
    if (!list || list.flags & ts.NodeFlags.Const || list.parent.parent !== cell) return false;
    if (!ts.isVariableStatement(list.parent) || ts.findAncestor(declaration, ts.isFunctionLike)) {
      return false;
    }
    return use.pos >= list.end || ts.findAncestor(use, ts.isFunctionLike) !== undefined;
  }

  function expand(
    node: TypeScript.ShorthandPropertyAssignment,
    visit: TypeScript.Visitor,
  ): TypeScript.Node {
    const symbol = checker.getShorthandAssignmentValueSymbol(node);
    const fallback = ts.visitNode(node.objectAssignmentInitializer, visit, ts.isExpression);
    if (!isEarlier(symbol) && !isOwnMutable(symbol, node)) {
      return factory.updateShorthandPropertyAssignment(node, node.name, fallback);
    }
    const value = shared(node.name.text);
    return factory.createPropertyAssignment(
      node.name.text,
      fallback ? factory.createAssignment(value, fallback) : value,
    );
  }

  function rename(node: TypeScript.Identifier): TypeScript.Node {
    const { parent } = node;
    if (ts.isBindingElement(parent) && parent.propertyName === node) {
      return factory.createIdentifier(node.text);
    }
    const namesSomething = "name" in parent && parent.name === node;
    const isShared = !namesSomething && isOwnMutable(checker.getSymbolAtLocation(node), node);
    return isShared ? shared(node.text) : node;
  }

  return (context) => (file) => {
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if (ts.isTypeNode(node) || ts.isExportDeclaration(node)) return node;
      if (ts.isIdentifier(node)) return rename(node);
      if (ts.isShorthandPropertyAssignment(node)) return expand(node, visit);
      return ts.visitEachChild(node, visit, context);
    };
    return file.fileName === cell.fileName ? ts.visitEachChild(file, visit, context) : file;
  };
}

/** Every top-level name is shared already, and tslab would refuse an `export` as a second one. */
export function withoutExportKeywords(source: string): string {
  if (!/\bexport\s/.test(source)) return source;
  const file = ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest);
  return file.statements.reduce((text, statement) => {
    const [first, second] = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
    if (first?.kind !== ts.SyntaxKind.ExportKeyword) return text;
    if (second?.kind === ts.SyntaxKind.DefaultKeyword) return text;
    return text.slice(0, first.getStart(file)).padEnd(first.end) + text.slice(first.end);
  }, source);
}
