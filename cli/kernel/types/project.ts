/** A TypeScript language service over cells that are held in memory, and the files they import. */
import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import type TypeScript from "@tslab/typescript-for-tslab";
import { packageRoot } from "../../../lib/node/package.js";
import { compiler } from "../tslab.js";
import { resolutionOptions, typeResolver } from "./resolution.js";

const ts = compiler();

const GLOBALS_FILE = join(packageRoot(), "assets", "kernel", "globals.d.ts");
const LIBRARY_FOLDER = dirname(ts.getDefaultLibFilePath({}));
const DOC_COMMENT = /^ *\/\*\*[^]*?\*\//gm;
const CELL_MODULE = /^\.\/__cell_-?\d+__$/;

const options: TypeScript.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts"],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Node10,
  esModuleInterop: true,
  resolveJsonModule: true,
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
  noEmit: true,
  ...resolutionOptions(),
};
const resolve = typeResolver(options, ts.sys);
/** Parsed files, which every project shares. A library's are kept for the next notebook. */
const parsed = ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames);
const registry: TypeScript.DocumentRegistry = {
  ...parsed,
  releaseDocumentWithKey(path, key, kind = ts.ScriptKind.TS, format?: TypeScript.ResolutionMode) {
    if (!path.endsWith(".d.ts")) parsed.releaseDocumentWithKey(path, key, kind, format);
  },
};

/** TypeScript spells every path with forward slashes. */
export const filePath = (folder: string, name: string): string =>
  join(folder, `${name}.ts`).replaceAll("\\", "/");

/** The service asks for each file again whenever a cell is added. */
const libraryTexts = new Map<string, string | undefined>();

function readFile(path: string): string | undefined {
  if (!path.endsWith(".d.ts")) return ts.sys.readFile(path);
  if (!libraryTexts.has(path)) libraryTexts.set(path, readLibrary(path));
  return libraryTexts.get(path);
}

function readLibrary(path: string): string | undefined {
  const text = ts.sys.readFile(path);
  // Parsing the documentation of the language itself takes time and serves no cell.
  if (dirname(path) === LIBRARY_FOLDER) return text?.replace(DOC_COMMENT, "");
  // polars types a column that it knows nothing of as text, numbers and booleans all at once.
  return path.includes("nodejs-polars")
    ? text?.replace("type DTypeToJs<T> =", "$& 0 extends 1 & T ? any :")
    : text;
}

export class Project {
  /** The text of each cell, by its path. */
  cells = new Map<string, string>();
  /** Reading Node's typings would double the start, so they wait until a cell needs them. */
  knowsNode = false;
  readonly service: TypeScript.LanguageService;
  /** The service looks for changes only when this has changed. */
  private version = 0;

  constructor() {
    const host: TypeScript.LanguageServiceHost = {
      getProjectVersion: () => String(this.version),
      getCompilationSettings: () => ({ ...options, types: this.knowsNode ? ["node"] : [] }),
      getScriptFileNames: () => [GLOBALS_FILE, ...this.cells.keys()],
      getScriptVersion: (path) =>
        this.cells.get(path) ??
        (path.endsWith(".d.ts") ? "" : `${statSync(path, { throwIfNoEntry: false })?.mtimeMs}`),
      getScriptSnapshot: (path) => {
        const text = this.cells.get(path) ?? readFile(path);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      resolveModuleNames: (names, importer) =>
        names.map((name) =>
          CELL_MODULE.test(name)
            ? { resolvedFileName: filePath(dirname(importer), name), extension: ts.Extension.Ts }
            : resolve(name, importer),
        ),
      getCurrentDirectory: packageRoot,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      readFile: ts.sys.readFile,
      fileExists: (path) => this.cells.has(path) || ts.sys.fileExists(path),
      directoryExists: ts.sys.directoryExists,
      realpath: ts.sys.realpath,
    };
    this.service = ts.createLanguageService(host, registry);
  }

  /** Takes these cells, and whatever has changed on disk. */
  update(cells: Map<string, string> = this.cells): TypeScript.Program {
    this.cells = cells;
    this.version++;
    return this.service.getProgram() as TypeScript.Program;
  }
}
