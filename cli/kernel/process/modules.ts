/**
 * Where a cell's imports come from. "queuebook" is always the installation that runs the kernel.
 * Any other package is sought from the notebook's folder, then among queuebook's own dependencies.
 * The reader's own modules may be TypeScript, and are loaded afresh once one has been edited.
 * A cell with `@module name` stands for the file name.ts.
 */
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import { compileFunction } from "node:vm";
import { transform } from "sucrase";
import { packageRoot } from "../../../lib/node/package.js";
import { lower, type Lowered } from "./lower.js";

const ownRequire = createRequire(join(packageRoot(), "package.json"));
const codeOf = (error: unknown): unknown => (error as NodeJS.ErrnoException).code;

function modified(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.mtimeMs : undefined;
  } catch {
    return undefined;
  }
}

function locate(folder: string, specifier: string): string {
  if (/^(queuebook($|\/)|tslab$)/.test(specifier)) return ownRequire.resolve(specifier);
  try {
    return createRequire(join(folder, "cell.js")).resolve(specifier);
  } catch (error) {
    if (codeOf(error) !== "MODULE_NOT_FOUND") throw error;
    try {
      if (!specifier.startsWith(".")) return ownRequire.resolve(specifier);
    } catch {
      // It is the reader's folder that lacks it.
    }
    throw Object.assign(new Error(`Cannot find module '${specifier}'.`), { code: codeOf(error) });
  }
}

interface Script {
  exports: object;
  lineOf: Lowered["lineOf"];
  version?: string | number;
}

export class Modules {
  /** The reader's own, by path. */
  readonly scripts = new Map<string, Script>();
  /** The source of each `@module` cell, by the path that it stands for. */
  private readonly cells = new Map<string, string>();

  constructor(private readonly folder: string) {}

  define(name: string, source: string): void {
    this.cells.set(join(this.folder, `${name}.ts`), source);
  }

  /** Call it before each cell. */
  forgetEdited(): void {
    const isEdited = [...this.scripts].some(
      ([path, script]) => script.version !== this.versionOf(path),
    );
    if (isEdited) this.scripts.clear();
  }

  /** A module's exports, as `import` gives them. */
  import(specifier: string): object | Promise<object> {
    try {
      const exports = this.require(specifier) as { __esModule?: boolean };
      const isModule = types.isModuleNamespaceObject(exports) || exports?.__esModule;
      return isModule ? exports : { ...exports, default: exports };
    } catch (error) {
      if (codeOf(error) !== "ERR_REQUIRE_ASYNC_MODULE") throw error;
      return import(pathToFileURL(locate(this.folder, specifier)).href);
    }
  }

  /** The `require` that a cell, or a module in `folder`, is given. */
  requireFrom(folder: string): (specifier: string) => unknown {
    return Object.assign((specifier: string) => this.require(specifier, folder), {
      resolve: (specifier: string) =>
        this.ownScript(folder, specifier) ?? locate(folder, specifier),
      cache: ownRequire.cache,
    });
  }

  private versionOf(path: string): Script["version"] {
    return this.cells.get(path) ?? modified(path);
  }

  /** The script that a relative import means. As in TypeScript, "./name.js" may be name.ts. */
  private ownScript(folder: string, specifier: string): string | undefined {
    if (!specifier.startsWith(".") || specifier.includes("node_modules")) return undefined;
    const path = resolve(folder, specifier);
    const stem = path.replace(/\.[jt]s$/, "");
    const candidates = [`${stem}.ts`, `${stem}.js`, join(path, "index.ts"), join(path, "index.js")];
    return candidates.find((candidate) => this.versionOf(candidate) !== undefined);
  }

  private require(specifier: string, folder = this.folder): unknown {
    const path = this.ownScript(folder, specifier);
    if (path === undefined) return ownRequire(locate(folder, specifier));
    return (this.scripts.get(path) ?? this.evaluate(path)).exports;
  }

  private evaluate(path: string): Script {
    const version = this.versionOf(path);
    const { text, lineOf } = lower(this.cells.get(path) ?? readFileSync(path, "utf8"));
    const script: Script = { exports: {}, lineOf };
    // Listed at once, so that two modules can import each other; dated only once it has loaded.
    this.scripts.set(path, script);
    const { code } = transform(text, {
      transforms: ["typescript", "imports"],
      disableESTransforms: true,
      filePath: path,
    });
    const names = {
      exports: script.exports,
      module: script,
      require: this.requireFrom(dirname(path)),
      __filename: path,
      __dirname: dirname(path),
    };
    compileFunction(code, Object.keys(names), { filename: path })(...Object.values(names));
    script.version = version;
    return script;
  }
}
