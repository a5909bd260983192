/** A handout imports only what it uses: an unused name would be clutter, or a hint. */

import ts from "@tslab/typescript-for-tslab";
import { group } from "d3-array";
import { edited, freeNames, namesDeclared, parse, replacing } from "./syntax.js";

/** One name that an import statement binds. */
interface Binding {
  name: string;
  /** With its quotes. */
  module: string;
  /** What stands between "import" and "from", or else between the braces. */
  text: string;
  isBraced: boolean;
}

function bindingsOf({ importClause: clause, moduleSpecifier }: ts.ImportDeclaration): Binding[] {
  const [module, type] = [moduleSpecifier.getText(), clause?.isTypeOnly ? "type " : ""];
  const named = clause?.namedBindings;
  const nodes = [clause?.name, ...(named && ts.isNamedImports(named) ? named.elements : [named])];
  return nodes.flatMap((node) => {
    if (!node || ts.isNamedImports(node)) return [];
    const { text: name } = ts.isIdentifier(node) ? node : node.name;
    return [{ name, module, text: type + node.getText(), isBraced: ts.isImportSpecifier(node) }];
  });
}

function statementsFor(bindings: readonly Binding[]): string {
  const statements = [...group(bindings, ({ module }) => module)].flatMap(([module, own]) => {
    const braced = own.filter(({ isBraced }) => isBraced).map(({ text }) => text);
    const clauses = own.filter(({ isBraced }) => !isBraced).map(({ text }) => text);
    if (braced.length > 0) clauses.push(`{ ${braced.join(", ")} }`);
    return clauses.map((clause) => `import ${clause} from ${module};`);
  });
  return statements.join("\n");
}

/** For each cell, those of its imports that it or a later cell uses. */
function bindingsUsed(sources: readonly string[], uses: readonly string[]): Binding[][] {
  const inScope = new Map<string, Binding>();
  const used = new Set<Binding | undefined>();
  const all = sources.map((source, index) => {
    const { statements } = parse(source);
    const bindings = statements.filter(ts.isImportDeclaration).flatMap(bindingsOf);
    for (const binding of bindings) {
      const { module, text } = inScope.get(binding.name) ?? {};
      if (module !== binding.module || text !== binding.text) inScope.set(binding.name, binding);
    }
    for (const name of statements.flatMap(namesDeclared)) inScope.delete(name);
    for (const name of freeNames(uses[index])) used.add(inScope.get(name));
    return bindings;
  });
  return all.map((bindings) => bindings.filter((binding) => used.has(binding)));
}

/** The cells' code with no unused import. `uses` is the code that stands for each as it will run. */
export function withUsedImports(sources: readonly string[], uses: readonly string[]): string[] {
  return bindingsUsed(sources, uses).map((bindings, index) => {
    const source = sources[index];
    const imports = parse(source).statements.filter(ts.isImportDeclaration);
    const edits = imports
      .filter(({ importClause }) => importClause)
      .map((statement, place) => {
        const edit = replacing(statement, place === 0 ? statementsFor(bindings) : "");
        return edit.text === "" && source[edit.end] === "\n"
          ? { ...edit, end: edit.end + 1 }
          : edit;
      });
    return edits.length > 0 ? edited(source, edits).trim() : source;
  });
}

/** The statements that import what `uses` takes from the imports of `sources`, cell by cell. */
export function importsFor(sources: readonly string[], uses: readonly string[]): string {
  const bindings = bindingsUsed(sources, uses).flat();
  return statementsFor([...new Map(bindings.map((binding) => [binding.name, binding])).values()]);
}
