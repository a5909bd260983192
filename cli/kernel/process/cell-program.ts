/**
 * tslab compiles cells with TypeScript's watch mode, which rebuilds a program and its graph of
 * references twice for every cell. This stand-in offers the few methods that tslab calls. It parses
 * each library file once, and builds a program only when types are asked for.
 */
import { dirname, join } from "node:path";
import type TypeScript from "@tslab/typescript-for-tslab";
import { packageRoot } from "../../../lib/node/package.js";
import { COMPILER_PACKAGE, compiler, requireAsTslab } from "../typescript.js";
import { resolutionOptions, typeResolver } from "./resolution.js";
import { shareNames } from "./shared-names.js";

type SourceFile = TypeScript.SourceFile;
type CellBuilder = Pick<TypeScript.BuilderProgram, "getProgram" | "getSourceFile"> & {
  getAllDependencies(): string[];
  emit: TypeScript.Program["emit"];
};
type WatchHost = TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<TypeScript.BuilderProgram>;
type Binder = { bindSourceFile(file: SourceFile, options: TypeScript.CompilerOptions): void };

const ts = compiler();

/** Reading Node's typings would double the kernel's start, so they wait until a cell needs them. */
let globalTypes: string[] = [];

/** Adds Node's typings from the next compilation on. Returns false if they were there already. */
export function addNodeTypes(): boolean {
  if (globalTypes.length > 0) return false;
  globalTypes = ["node"];
  return true;
}

const GLOBALS_FILE = join(packageRoot(), "assets", "kernel", "globals.d.ts");
const LIBRARY_FOLDER = dirname(ts.getDefaultLibFilePath({}));
const APPENDED_EXPORTS = /\nexport \{.*\}$/;
const DOC_COMMENT = /^ *\/\*\*[^]*?\*\//gm;

function createCellProgram(host: WatchHost): object {
  const options = { ...host.options, ...resolutionOptions(), lib: ["lib.es2023.d.ts"] };
  // tslab holds the declarations of all earlier cells in one file, and the cell itself in another.
  const [earlierCells, cell] = host.rootFiles;
  let rootNames = host.rootFiles;
  let program: TypeScript.Program | undefined;
  let outdated = true;
  let rebuildPending = false;
  const parsed = new Map<string, SourceFile>();
  const watchers = new Map<string, TypeScript.FileWatcher>();

  function changed(path?: string): void {
    if (path !== undefined) parsed.delete(path);
    if (!rebuildPending) host.setTimeout?.(rebuild, 0);
    rebuildPending = true;
  }

  function getSourceFile(path: string): SourceFile | undefined {
    if (parsed.has(path)) return parsed.get(path);
    let text = host.readFile(path);
    if (text === undefined) return undefined;
    // Parsing the documentation of the language itself takes time and serves no cell.
    if (dirname(path) === LIBRARY_FOLDER) text = text.replace(DOC_COMMENT, "");
    // tslab appends a list of exports, in which `__name` has the compiler's internal spelling.
    if (path === cell)
      text = text.replace(APPENDED_EXPORTS, (list) => list.replace(/\b___/g, "__"));
    const file = ts.createSourceFile(path, text, ts.ScriptTarget.ES2022);
    parsed.set(path, file);
    if (path === earlierCells || path === cell) {
      (ts as unknown as Binder).bindSourceFile(file, options);
    } else if (!file.isDeclarationFile) watch(path);
    return file;
  }

  function watch(path: string): void {
    if (watchers.has(path)) return;
    const watcher = host.watchFile(path, () => changed(path));
    watchers.set(path, watcher);
  }

  const resolve = typeResolver(options, host);
  const cache = ts.createModuleResolutionCache(process.cwd(), (path) => path, options);
  const compilerHost: TypeScript.CompilerHost = {
    ...ts.createCompilerHost(options),
    getSourceFile,
    fileExists: host.fileExists,
    getModuleResolutionCache: () => cache,
    resolveModuleNames: (names, importer) => names.map((name) => resolve(name, importer)),
  };

  function getProgram(): TypeScript.Program {
    if (program === undefined || outdated) {
      const files = [...rootNames, GLOBALS_FILE];
      program = ts.createProgram(files, { ...options, types: globalTypes }, compilerHost, program);
    }
    outdated = false;
    return program;
  }

  const builder: CellBuilder = {
    getProgram,
    getSourceFile,
    getAllDependencies: () =>
      getProgram()
        .getSourceFiles()
        .map((file) => file.fileName),
    emit(file, write, token, onlyDeclarations, transformers) {
      const [earlier, current] = [earlierCells, cell].map(getSourceFile) as SourceFile[];
      const before = [shareNames(getProgram().getTypeChecker(), earlier, current)];
      return getProgram().emit(file, write, token, onlyDeclarations, { ...transformers, before });
    },
  };

  function rebuild(): void {
    rebuildPending = false;
    outdated = true;
    // tslab takes a new object as the sign of a rebuild.
    host.afterProgramCreate?.({ ...builder } as unknown as TypeScript.BuilderProgram);
  }

  [earlierCells, cell].forEach(watch);
  rebuild();
  return {
    close: () => watchers.forEach((watcher) => watcher.close()),
    updateRootFileNames(names: string[]) {
      rootNames = names;
      changed();
    },
  };
}

/** Must be called before tslab's converter is loaded, which takes its copy of the compiler then. */
export function replaceWatchProgram(): void {
  const loaded = requireAsTslab.cache[requireAsTslab.resolve(COMPILER_PACKAGE)] as NodeJS.Module;
  loaded.exports = { ...ts, createWatchProgram: createCellProgram };
}
