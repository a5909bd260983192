/** Finds the places where a cell means a name that all cells share, by JavaScript's rules of scope. */
import type { AnyNode, Identifier, Pattern, Program, VariableDeclaration } from "acorn";

export function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node)
    .flat()
    .filter((child): child is AnyNode => typeof child?.type === "string");
}

/** The identifiers that a pattern such as `{ a, b: [c = 1] }` binds. */
export function boundBy(pattern: Pattern | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
      return pattern.properties.flatMap((part) => boundBy("value" in part ? part.value : part));
    case "ArrayPattern":
      return pattern.elements.flatMap(boundBy);
    case "RestElement":
      return boundBy(pattern.argument);
    case "AssignmentPattern":
      return boundBy(pattern.left);
    default:
      return [];
  }
}

/** The `var` declarations that rise to the top of the function or cell whose body is `node`. */
export function hoistedFrom(node: AnyNode): VariableDeclaration[] {
  return childrenOf(node).flatMap((child) => {
    if (child.type === "VariableDeclaration") return child.kind === "var" ? [child] : [];
    return /Function|Class|Expression$/.test(child.type) ? [] : hoistedFrom(child);
  });
}

export function declaredBy(node: AnyNode | null | undefined): Identifier[] {
  if (node?.type === "VariableDeclaration") return node.declarations.flatMap((d) => boundBy(d.id));
  const named = node?.type === "FunctionDeclaration" || node?.type === "ClassDeclaration";
  return named && node.id ? [node.id] : [];
}

/** What a block, or the head of a loop, keeps to itself. */
function lexical(statements: readonly (AnyNode | null | undefined)[]): Identifier[] {
  return statements.flatMap((node) =>
    node?.type === "VariableDeclaration" && node.kind === "var" ? [] : declaredBy(node),
  );
}

/** The names that `node` declares for its child `child`. */
function localTo(node: AnyNode, child: AnyNode): Identifier[] {
  switch (node.type) {
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return [
        ...(node.type === "FunctionExpression" ? boundBy(node.id) : []),
        ...node.params.flatMap(boundBy),
        ...(child === node.body ? hoistedFrom(child).flatMap(declaredBy) : []),
      ];
    case "ClassExpression":
      return boundBy(node.id);
    case "StaticBlock":
      return [...lexical(node.body), ...hoistedFrom(node).flatMap(declaredBy)];
    case "BlockStatement":
      return lexical(node.body);
    case "SwitchStatement":
      return child === node.discriminant ? [] : lexical(node.cases.flatMap((c) => c.consequent));
    case "ForStatement":
      return lexical([node.init]);
    case "ForInStatement":
    case "ForOfStatement":
      return lexical([node.left]);
    case "CatchClause":
      return boundBy(node.param);
    default:
      return [];
  }
}

/** Whether `child` is only a word: a property's name, a label, or the name in `function name`. */
function isWord(node: AnyNode, child: AnyNode): boolean {
  if (node.type === "MemberExpression") return child === node.property && !node.computed;
  // In the shorthand `{ name }`, the key and the value are two nodes in one place.
  if ("computed" in node) return child === node.key && child !== node.value && !node.computed;
  if ("label" in node) return child === node.label;
  if (node.type === "VariableDeclarator") return false;
  return node.type === "MetaProperty" || ("id" in node && child === node.id);
}

/** These can never be given another meaning. */
const FIXED = new Set(["undefined", "NaN", "Infinity", "arguments"]);

/**
 * Visits every node, a parent before its children, except the identifiers that are not shared:
 * mere words, and the variables of a function or block. `leave` is called after the children.
 */
export function walkShared(
  program: Program,
  visit: (node: AnyNode, ancestors: readonly AnyNode[]) => (() => void) | undefined,
): void {
  const ancestors: AnyNode[] = [];
  function walk(node: AnyNode, locals: readonly string[]): void {
    if (node.type === "Identifier" && (FIXED.has(node.name) || locals.includes(node.name))) return;
    const leave = visit(node, ancestors);
    ancestors.push(node);
    const skipped =
      /^(ImportDeclaration|ExportAllDeclaration|ExportSpecifier|ImportAttribute)$/.test(node.type);
    for (const child of skipped ? [] : new Set(childrenOf(node))) {
      if (isWord(node, child)) continue;
      const more = localTo(node, child).map(({ name }) => name);
      walk(child, more.length > 0 ? [...locals, ...more] : locals);
    }
    ancestors.pop();
    leave?.();
  }
  walk(program, []);
}
