// Reads the public exports and their doc comments with TypeScript's compiler.
import { relative, sep } from "node:path";
import ts from "typescript";

const ENTRY_POINTS = {
  queuebook: "lib/index.ts",
  "queuebook/plot": "lib/plot/index.ts",
  "queuebook/notebook": "lib/notebook/index.ts",
};

const printer = ts.createPrinter({ removeComments: true });
const fileOf = (node) => relative(".", node.getSourceFile().fileName).replaceAll(sep, "/");
const isOurs = (node) => fileOf(node).startsWith("lib/");
const oneLine = (node) =>
  printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, " ");

/** The doc comment just above a declaration, as it was typed but for its stars. */
function commentOf(node) {
  const owner = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const text = owner.jsDoc?.at(-1)?.getText() ?? "";
  return text
    .replace(/^\/\*\*|\*\/$/g, "")
    .replace(/^[ \t]*\* ?/gm, "")
    .trim();
}

/** The source of a declaration up to its body, with any comments inside it. */
function headOf(node) {
  const end = node.body?.getStart() ?? (node.members ? node.members.pos - 1 : node.end);
  return node
    .getSourceFile()
    .text.slice(node.getStart(), end)
    .replace(/^export (async )?/, "")
    .trim();
}

const isInternal = (node) => ts.getJSDocTags(node).some((tag) => tag.tagName.text === "internal");

function isPublic(member) {
  const hidden = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;
  if (ts.getCombinedModifierFlags(member) & hidden) return false;
  if (isInternal(member)) return false;
  // The class that it overrides has its comment.
  if (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Override && !commentOf(member))
    return false;
  if (ts.isClassStaticBlockDeclaration(member) || member.type?.getText() === "never") return false;
  return !member.name || ts.isIdentifier(member.name) || ts.isStringLiteral(member.name);
}

/** Leaves out the body that stands behind overloads, since it cannot be called. */
function callable(nodes) {
  const name = (node) => node.name?.getText();
  const overloaded = (node) => nodes.some((other) => !other.body && name(other) === name(node));
  return nodes.filter((node) => !node.body || !overloaded(node));
}

function memberSignature(member, checker) {
  const inferred = (node) => checker.typeToString(checker.getTypeAtLocation(node));
  const typed = (node) => {
    const name = `${node.dotDotDotToken ? "..." : ""}${oneLine(node.name)}`;
    const type = node.type ? oneLine(node.type) : inferred(node);
    return node.initializer && ts.isParameter(node)
      ? `${name}: ${type} = ${oneLine(node.initializer)}`
      : `${name}${node.questionToken ? "?" : ""}: ${type}`;
  };
  if (ts.isIndexSignatureDeclaration(member)) return oneLine(member).replace(/;$/, "");
  if (!member.parameters || ts.isGetAccessor(member)) return typed(member);
  const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
  const name = ts.isConstructorDeclaration(member) ? "constructor" : (member.name?.getText() ?? "");
  const generic = member.typeParameters ? `<${member.typeParameters.map(oneLine).join(", ")}>` : "";
  const call = `${member.questionToken ? "?" : ""}${generic}(${member.parameters.map(typed).join(", ")})`;
  return `${isStatic ? "static " : ""}${name}${call}${member.type ? `: ${oneLine(member.type)}` : ""}`;
}

/** The members that a user can reach. Of a class that is exported only as a type, no constructor. */
function membersOf(node, isValue) {
  const isMaker = (member) =>
    ts.isConstructorDeclaration(member) ||
    ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
  const members = (node.members ?? []).flatMap((member) => [
    ...(isValue || !isMaker(member) ? [member] : []),
    ...(member.parameters ?? []).filter((one) => ts.isParameterPropertyDeclaration(one, member)),
  ]);
  return callable(members.filter(isPublic));
}

/**
 * Every export, and every type of ours that their signatures name. An entry has `name`, `file`,
 * `from` (its entry point, if it is exported), `isValue`, `signatures`, `comment`, `members`,
 * `bases`, the entries that it extends, and `uses`, all those that it names.
 */
export function readApi() {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ts.sys.getCurrentDirectory());
  const program = ts.createProgram(Object.values(ENTRY_POINTS), options);
  const checker = program.getTypeChecker();
  const target = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const entries = new Map();
  for (const [from, path] of Object.entries(ENTRY_POINTS)) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path));
    const values = checker.getTypeOfSymbol(module).getProperties();
    for (const symbol of checker.getExportsOfModule(module)) {
      const isValue = values.includes(symbol);
      entries.set(target(symbol), { name: symbol.name, from, isValue });
      if (!isOurs(target(symbol).declarations[0])) {
        // Another package's type has our comment, above the line that exports it from its module.
        const line = checker.getImmediateAliasedSymbol(symbol).declarations[0].parent.parent;
        const parts = { signatures: [], members: [], bases: [], uses: [] };
        Object.assign(entries.get(target(symbol)), parts, {
          file: fileOf(line),
          comment: commentOf(line),
        });
      }
    }
  }

  const namedTypes = (node, found) => {
    if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      const symbol = target(checker.getSymbolAtLocation(node.typeName ?? node.expression));
      const [declaration] = symbol.declarations;
      const isListed = isOurs(declaration) ? !isInternal(declaration) : entries.has(symbol);
      if (isListed && !ts.isTypeParameterDeclaration(declaration)) found.add(symbol);
    }
    ts.forEachChild(node, (child) => {
      const skipped = child === node.body || child === node.initializer;
      if (!skipped && !node.members?.includes(child)) namedTypes(child, found);
      else if (ts.isTypeLiteralNode(node)) namedTypes(child, found);
    });
  };

  // A map's iterator also visits what is added on the way.
  for (const [symbol, entry] of entries) {
    if (entry.file) continue;
    const nodes = callable(symbol.declarations);
    const members = nodes.flatMap((node) => membersOf(node, entry.isValue));
    const named = new Set();
    for (const node of [...nodes, ...members]) namedTypes(node, named);
    named.delete(symbol);
    for (const type of named) if (!entries.has(type)) entries.set(type, { name: type.name });
    Object.assign(entry, {
      file: fileOf(nodes[0]),
      signatures: nodes.map((node) => (node.members ? `${headOf(node)} {}` : headOf(node))),
      comment: [...new Set(symbol.declarations.map(commentOf))].join("\n\n").trim(),
      members: members.map((member) => ({
        name: member.name?.getText(),
        signature: memberSignature(member, checker).replace(/(?<=[{;] )readonly |;(?= \})/g, ""),
        comment: commentOf(member),
      })),
      bases: nodes
        .flatMap((node) => node.heritageClauses?.flatMap((clause) => clause.types) ?? [])
        .flatMap((base) => entries.get(target(checker.getSymbolAtLocation(base.expression))) ?? []),
      uses: [...named].map((type) => entries.get(type)),
    });
  }
  return [...entries.values()];
}
