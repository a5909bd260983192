import type TypeScript from "@tslab/typescript-for-tslab";
import { compiler } from "../typescript.js";

/**
 * tslab turns each use of a name from an earlier cell into `exports.name`. It misses the shorthand
 * `{ name }`, and it also rewrites the key in `const { key: name } = value`, which is then no longer
 * valid. This step runs before tslab's, and spells out both so that it leaves them alone.
 */
export function spellOutEarlierNames(
  checker: TypeScript.TypeChecker,
  earlierCells: TypeScript.SourceFile,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const ts = compiler();
  const { factory } = ts;
  const isEarlier = (symbol: TypeScript.Symbol | undefined): boolean =>
    symbol?.declarations?.some((node) => node.getSourceFile() === earlierCells) ?? false;

  function expand(node: TypeScript.ShorthandPropertyAssignment): TypeScript.Node {
    if (!isEarlier(checker.getShorthandAssignmentValueSymbol(node))) return node;
    const name = node.name.text;
    const value = factory.createPropertyAccessExpression(factory.createIdentifier("exports"), name);
    const fallback = node.objectAssignmentInitializer;
    return factory.createPropertyAssignment(
      name,
      fallback ? factory.createAssignment(value, fallback) : value,
    );
  }

  return (context) => (file) => {
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if (ts.isIdentifier(node)) {
        const { parent } = node;
        const isKey = parent && ts.isBindingElement(parent) && parent.propertyName === node;
        return isKey ? factory.createIdentifier(node.text) : node;
      }
      const visited = ts.visitEachChild(node, visit, context);
      return ts.isShorthandPropertyAssignment(visited) ? expand(visited) : visited;
    };
    return ts.visitEachChild(file, visit, context);
  };
}
