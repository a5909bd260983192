/** A TypeScript language service over cells that are held in memory, and the files they import. */
import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import type TypeScript from "@tslab/typescript-for-tslab";
import { packageRoot } from "../../../lib/node/package.js";
import { compiler } from "../tslab.js";
import { resolutionOptions, typeResolver } from "./resolution.js";

const ts = compiler();

/** TypeScript spells every path with forward slashes. */
export const filePath = (folder: string, name: string): string =>
  join(folder, `${name}.ts`).replaceAll("\\", "/");

const GLOBALS_FILE = filePath(join(packageRoot(), "assets", "kernel"), "globals.d");
const LIBRARY_FOLDER = dirname(ts.getDefaultLibFilePath({}));
const LANGUAGE_FILE = filePath(LIBRARY_FOLDER, "language.d");
const DOC_COMMENT = /^ *\/\*\*[^]*?\*\//gm;

const options: TypeScript.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  noLib: true,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Node10,
  esModuleInterop: true,
  experimentalDecorators: true,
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

/** The typings of the language as one text, since the compiler looks for each file on every change. */
function languageTypes(name = "es2023", seen = new Set<string>()): string {
  if (seen.has(name)) return "";
  seen.add(name);
  const text = ts.sys.readFile(join(LIBRARY_FOLDER, `lib.${name}.d.ts`)) ?? "";
  const parts = [...text.matchAll(/<reference lib="(.+?)"/g)].map(([, part]) =>
    languageTypes(part, seen),
  );
  // Parsing its documentation takes time and serves no cell.
  return parts.join("") + text.replace(DOC_COMMENT, "").replace(/^\/\/\/.*/gm, "");
}

/** The service asks for each file again whenever a cell is added. */
const libraryTexts = new Map<string, string | undefined>();

function readFile(path: string): string | undefined {
  if (!path.endsWith(".d.ts")) return ts.sys.readFile(path);
  if (!libraryTexts.has(path)) libraryTexts.set(path, readLibrary(path));
  return libraryTexts.get(path);
}

function readLibrary(path: string): string | undefined {
  if (path === LANGUAGE_FILE) return languageTypes();
  const text = ts.sys.readFile(path);
  // polars types a column that it knows nothing of as text, numbers and booleans all at once.
  return path.includes("nodejs-polars")
    ? text?.replace("type DTypeToJs<T> =", "$& 0 extends 1 & T ? any :")
    : text;
}

export class Project {
  /** The text of each cell, by its path. */
  cells = new Map<string, string>();
  /** The cells in question. Any other is read only if one of these draws on it. */
  roots: readonly string[] = [];
  /** Reading Node's typings would double the start, so they wait until a cell needs them. */
  knowsNode = false;
  readonly service: TypeScript.LanguageService;
  /** The service looks for changes only when this has changed. */
  private version = 0;

  constructor() {
    const host: TypeScript.LanguageServiceHost = {
      getProjectVersion: () => String(this.version),
      getCompilationSettings: () => ({ ...options, types: this.knowsNode ? ["node"] : [] }),
      getScriptFileNames: () => [LANGUAGE_FILE, GLOBALS_FILE, ...this.roots],
      getScriptVersion: (path) =>
        this.cells.get(path) ??
        (path.endsWith(".d.ts") ? "" : `${statSync(path, { throwIfNoEntry: false })?.mtimeMs}`),
      getScriptSnapshot: (path) => {
        const text = this.cells.get(path) ?? readFile(path);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      resolveModuleNames: (names, importer) =>
        names.map((name) => {
          const path =
            name.startsWith(".") && filePath(dirname(importer), name.replace(/\.js$/, ""));
          return path && this.cells.has(path)
            ? { resolvedFileName: path, extension: ts.Extension.Ts }
            : resolve(name, importer);
        }),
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
  update(cells = this.cells, roots = this.roots): void {
    this.cells = cells;
    this.roots = roots;
    this.version++;
  }
}
