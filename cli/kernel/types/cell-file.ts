/**
 * To the type checker each cell is a module. A first line, which the reader never sees, imports
 * each name from the cell that defined it last, and exports the cell's own.
 */
import type TypeScript from "@tslab/typescript-for-tslab";
import { compiler } from "../tslab.js";

export interface TypedCell {
  /** Unique among all the cells that one checker sees. */
  id: number;
  source: string;
  /** The variables that it had defined when it failed, if it did. */
  reached?: readonly string[];
}

interface Declared {
  name: string;
  isValue: boolean;
  isType: boolean;
  isMutable: boolean;
  isExported: boolean;
}

const ts = compiler();
const { SymbolFlags } = ts;

export const moduleName = (id: number): string => `__cell_${id}__`;

/** TypeScript's binder knows what a module declares, though its API does not say. */
interface Binder {
  bindSourceFile(file: TypeScript.SourceFile, options: object): void;
}
type Bound = TypeScript.SourceFile & { locals: Map<string, TypeScript.Symbol> } & {
  symbol: TypeScript.Symbol;
};

function declarationsIn(source: string): Declared[] {
  const file = ts.createSourceFile("cell.ts", `export {};\n${source}`, ts.ScriptTarget.Latest);
  (ts as unknown as Binder).bindSourceFile(file, {});
  const { locals, symbol: module } = file as Bound;
  return [...locals.values()].map((local) => {
    const exported = module.exports?.get(local.escapedName);
    const { flags, declarations: [first] = [] } =
      local.flags & SymbolFlags.ExportValue || !local.flags ? (exported ?? local) : local;
    const isConstant = first && ts.getCombinedNodeFlags(first) & ts.NodeFlags.Const;
    return {
      name: local.name,
      isValue: Boolean(flags & (SymbolFlags.Value | SymbolFlags.Alias)),
      isType: Boolean(flags & (SymbolFlags.Type | SymbolFlags.Namespace | SymbolFlags.Alias)),
      isMutable: Boolean(flags & SymbolFlags.Variable) && !isConstant,
      isExported: exported !== undefined,
    };
  });
}

const declarations = new Map<number, { source: string; declared: Declared[] }>();

function declaredBy({ id, source }: TypedCell): Declared[] {
  const known = declarations.get(id);
  if (known?.source === source) return known.declared;
  const declared = declarationsIn(source);
  declarations.set(id, { source, declared });
  return declared;
}

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

type Origin = Declared & { from: string };

/** What a new declaration leaves of a name's meanings: a type and a value may share a name. */
function surviving(origins: readonly Origin[] = [], next?: Declared): Origin[] {
  return origins.filter((old) => !(old.isValue && next?.isValue) && !(old.isType && next?.isType));
}

/** An import cannot be assigned to, nor stand beside another of its name. */
function importOf({ name, from, isValue, isMutable }: Origin, hasNamesake: boolean): string {
  if (!isMutable && !(isValue && hasNamesake)) return `import { ${name} } from "${from}";`;
  return `declare ${isMutable ? "let" : "const"} ${name}: typeof import("${from}").${name};`;
}

/**
 * The hidden first line of each cell. Only the names that a cell mentions are imported, except
 * into `open`, the cell that is being typed.
 */
export function headersOf(cells: readonly TypedCell[], open?: TypedCell): string[] {
  const origins = new Map<string, Origin[]>();
  return cells.map((cell) => {
    const own = new Map(declaredBy(cell).map((declared) => [declared.name, declared]));
    const words = new Set(cell === open ? origins.keys() : cell.source.match(WORD));
    const imports = [...words].flatMap((name) => {
      const visible = surviving(origins.get(name), own.get(name));
      return visible.map((origin) => importOf(origin, visible.length > 1));
    });
    for (const [name, declared] of own) {
      if (declared.isValue && cell.reached && !cell.reached.includes(name)) continue;
      const origin = { ...declared, from: `./${moduleName(cell.id)}` };
      origins.set(name, [...surviving(origins.get(name), declared), origin]);
    }
    const exported = [...own.values()].filter(({ isExported }) => !isExported);
    return `${imports.join(" ")} export { ${exported.map(({ name }) => name).join(", ")} };\n`;
  });
}
