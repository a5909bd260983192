/**
 * Turns a cell into a function over shared variables (see variable.ts), line for line:
 *
 *     const rate = 2;      void (rate$shared.const = 2);
 *     f(rate)              return [await $shared.wait((0, f$shared.f)(rate$shared.rate))];
 *
 * So every cell, earlier or later, reads the one variable that has the name.
 */
import { getLineInfo } from "acorn";
import type { AnyNode, Identifier, ImportDeclaration, VariableDeclaration } from "acorn";
import { CompileError, KernelOnlyError, parseCell } from "./parse.js";
import { declaredBy, hoistedFrom, walkShared } from "./references.js";
import { tagsOf } from "./tags.js";

export interface CellImport {
  specifier: string;
  line: number;
  /** Each name that it defines, and the export that it takes: none for the whole module. */
  names: { local: string; exported?: string }[];
}

export interface CompiledCell {
  /** A function's source, whose lines are the cell's. It takes the `Runtime`. */
  code: string;
  imports: CellImport[];
  /** The names that the cell declares or imports at its top level, types apart. */
  defines: string[];
  /** The other names that it reads or assigns, globals such as `Math` included. */
  uses: string[];
}

const EXPORT_DEFAULT = /^export(\s|\/\/.*|\/\*[^]*?\*\/)+default/;
const RUNTIME = "$shared";
const variable = (name: string): string => name + RUNTIME;

/** Takes the compiler's spelling of names out of an engine's message. */
export function asWritten(message: string): string {
  return message.replace(/\(0 ?, ([\p{IDC}$]+)\$shared\.\1\)|([\p{IDC}$]+)\$shared\.\2/gu, "$1$2");
}

function readImport(node: ImportDeclaration, line: number): CellImport {
  const names = node.specifiers.map((specifier) => {
    const local = specifier.local.name;
    if (specifier.type === "ImportNamespaceSpecifier") return { local };
    if (specifier.type === "ImportDefaultSpecifier") return { local, exported: "default" };
    const { imported } = specifier;
    return { local, exported: "name" in imported ? imported.name : String(imported.value) };
  });
  return { specifier: String(node.source.value), line, names };
}

function isAnonymous(node: AnyNode): boolean {
  return /^(ArrowFunction|Function|Class)Expression$/.test(node.type) && !("id" in node && node.id);
}

/** Compiles one cell of TypeScript, without checking its types. Throws a `CompileError`. */
export function compileCell(source: string): CompiledCell {
  const { module, runs } = tagsOf(source);
  if (module) throw new KernelOnlyError("@module", 1);
  const { javascript, program } = parseCell(runs ? source : "");
  const lineOf = (node: AnyNode): number => getLineInfo(javascript, node.start).line;
  const statements = program.body.map(
    (node) => ("declaration" in node && node.declaration) || node,
  );
  const hoisted = hoistedFrom(program);
  const declarations = new Set<AnyNode>([...statements, ...hoisted]);
  const last = statements.findLast((node) => node.type !== "EmptyStatement");
  const imports: CellImport[] = [];
  const mentioned = new Set<string>();
  /** The identifiers that declarations bind, each with the property that defines its variable. */
  const binding = new Map<AnyNode, string>();

  // Edits at one place apply in the order in which they were made: outer openings, inner closings.
  const edits: { start: number; end: number; text: string }[] = [];
  const replace = (start: number, end: number, text: string): undefined => {
    const lineEnds = javascript.slice(start, end).replace(/[^\n]/g, "");
    edits.push({ start, end, text: text + lineEnds });
  };
  const insert = (at: number, text: string): undefined => replace(at, at, text);
  const wrap = (start: number, before: string, end: number, after: string): (() => void) => {
    insert(start, before);
    return () => insert(end, after);
  };
  const endOf = (node: AnyNode): number => node.end - Number(javascript[node.end - 1] === ";");

  function declare(node: VariableDeclaration, parent: AnyNode): (() => void) | undefined {
    // Every `var` has been defined on entry, so its declaration only assigns.
    if (node.kind !== "var") for (const name of declaredBy(node)) binding.set(name, node.kind);
    const keywordEnd = node.start + node.kind.length;
    if ("left" in parent && parent.left === node) return replace(node.start, keywordEnd, "");
    replace(node.start, keywordEnd, "void (");
    const inLoopHead = parent.type === "ForStatement" && parent.init === node;
    return () => replace(endOf(node), node.end, inLoopHead ? ")" : ");");
  }

  function refer(node: Identifier, ancestors: readonly AnyNode[]): undefined {
    const [outer, parent] = ancestors.slice(-2);
    mentioned.add(node.name);
    // Only by this name does it see the variables around it.
    if (node.name === "eval") return undefined;
    const isTested = parent.type === "UnaryExpression" && parent.operator === "typeof";
    let text = `${variable(node.name)}.${binding.get(node) ?? (isTested ? "typeof" : node.name)}`;
    const property = parent.type === "AssignmentPattern" && parent.left === node ? outer : parent;
    if (property.type === "Property" && property.shorthand) text = `${node.name}: ${text}`;
    const isCalled =
      (parent.type === "CallExpression" && parent.callee === node) ||
      (parent.type === "TaggedTemplateExpression" && parent.tag === node);
    if (isCalled) {
      // The variable must not become `this`, nor may a bracket join this line to the one before.
      const opens = ancestors.some(
        (a) => a.type === "ExpressionStatement" && a.start === node.start,
      );
      text = `${opens ? "0, " : ""}(0, ${text})`;
    }
    return replace(node.start, node.end, text);
  }

  const seen = new Set<string>();
  walkShared(program, (node, ancestors) => {
    const parent = ancestors[ancestors.length - 1];
    switch (node.type) {
      case "Identifier":
        return refer(node, ancestors);
      case "VariableDeclaration":
        return declarations.has(node) ? declare(node, parent) : undefined;
      case "VariableDeclarator": {
        if (!declarations.has(parent) || node.id.type !== "Identifier") return undefined;
        const { name } = node.id;
        const isNew = !seen.has(name) && statements.includes(parent as VariableDeclaration);
        seen.add(name);
        if (!node.init) return isNew ? () => insert(node.end, " = undefined") : undefined;
        // A function takes its name from a property, as it would have from the declaration.
        if (!isAnonymous(node.init)) return undefined;
        return wrap(node.init.start, `{ ${name}: `, node.init.end, ` }.${name}`);
      }
      case "ClassDeclaration":
        // First of all, since its static members may use its name.
        if (!declarations.has(node) || !node.id) return undefined;
        return insert(node.body.start + 1, `static { ${variable(node.id.name)}.let = this; }`);
      case "ExpressionStatement": {
        if (node !== last) return undefined;
        return wrap(node.start, `;return [await ${RUNTIME}.wait((`, endOf(node), "))]");
      }
      case "AwaitExpression":
        return wrap(node.start + "await".length, ` ${RUNTIME}.wait(`, node.end, ")");
      case "ForOfStatement":
        if (!node.await) return undefined;
        insert(node.right.start, `${RUNTIME}.each((`);
        return () => insert(node.right.end, "))");
      case "ImportExpression":
        return replace(node.start, node.start + "import".length, `${RUNTIME}.load`);
      case "ImportDeclaration":
        imports.push(readImport(node, lineOf(node)));
        return replace(node.start, node.end, ";");
      case "ExportNamedDeclaration":
      case "ExportAllDeclaration": {
        // Every top-level name is shared already, and nothing can import from a cell.
        if (node.source)
          imports.push({ specifier: String(node.source.value), line: lineOf(node), names: [] });
        const kept = "declaration" in node ? node.declaration : undefined;
        return replace(node.start, kept?.start ?? node.end, ";");
      }
      case "ExportDefaultDeclaration": {
        const keywords = javascript.slice(node.start).match(EXPORT_DEFAULT)?.[0].length ?? 0;
        const isNamed = declaredBy(node.declaration as AnyNode).length > 0;
        replace(node.start, node.start + keywords, isNamed ? ";" : ";void (");
        return isNamed ? undefined : () => replace(endOf(node), node.end, ");");
      }
      case "MetaProperty":
        if (node.meta.name !== "import") return undefined;
        throw new CompileError("A cell has no import.meta; use a relative path.", lineOf(node));
      default:
        return undefined;
    }
  });

  const namesIn = (nodes: readonly AnyNode[]): string[] =>
    nodes.flatMap(declaredBy).map(({ name }) => name);
  const functions = namesIn(statements.filter((node) => node.type === "FunctionDeclaration"));
  const imported = imports.flatMap(({ names }) => names.map(({ local }) => local));
  const defines = [...new Set([...imported, ...namesIn([...declarations])])];
  const uses = [...mentioned].filter((name) => !defines.includes(name));
  const opening = [
    ...[...defines, ...uses].map((name) => `const ${variable(name)} = ${RUNTIME}.get("${name}");`),
    ...namesIn(hoisted).map((name) => `${variable(name)}.let = ${variable(name)}.var;`),
    ...functions.map((name) => `${variable(name)}.let = ${name};`),
  ];

  let body = "";
  let copied = 0;
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start)) {
    body += javascript.slice(copied, start) + text;
    copied = end;
  }
  body += javascript.slice(copied);
  let code = `(async function (${RUNTIME}) { "use strict"; ${opening.join(" ")} ${body}\n})`;
  // The text that eval is given has not been compiled, so it needs the shared names as they are.
  if (mentioned.has("eval"))
    code = `(function (${RUNTIME}) { with (${RUNTIME}.values) return ${code}(${RUNTIME}); })`;
  return { code, imports, defines, uses };
}
