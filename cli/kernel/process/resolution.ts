/**
 * Where a cell's imports come from. "queuebook" is always the installation that runs the kernel.
 * Any other package is sought from the notebook's folder, then among queuebook's own dependencies.
 */
import Module, { createRequire } from "node:module";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import type TypeScript from "@tslab/typescript-for-tslab";
import { packageRoot } from "../../../lib/node/package.js";
import { compiler } from "../typescript.js";

const root = packageRoot();
const ownRequire = createRequire(join(root, "package.json"));

const isOwn = (name: string): boolean => /^queuebook($|\/)/.test(name);
const isPackage = (name: string): boolean => !name.startsWith(".") && !isAbsolute(name);

/** Compiler options that find queuebook's types, and can name them in a cell's declarations. */
export function resolutionOptions(): TypeScript.CompilerOptions {
  const holderOf = (name: string): string => dirname(dirname(ownRequire.resolve(name)));
  const dependencies = relative(root, holderOf("tslab/package.json")).replaceAll(sep, "/");
  return {
    pathsBasePath: root,
    // The compiler can turn a file back into one of these names only if the paths are relative.
    paths: {
      queuebook: ["dist/lib/index.d.ts"],
      "queuebook/plot": ["dist/lib/plot/index.d.ts"],
      "queuebook/notebook": ["dist/lib/notebook/index.d.ts"],
      "queuebook/dist/*": ["dist/*"],
      "*": ["node_modules/*", `${dependencies}/*`],
    },
    typeRoots: [holderOf("@types/node/package.json")],
  };
}

type Resolved = TypeScript.ResolvedModuleFull | undefined;

/** Finds the types of an import. What is found is remembered; what is missing may yet be installed. */
export function typeResolver(
  options: TypeScript.CompilerOptions,
  host: TypeScript.ModuleResolutionHost,
): (name: string, importer: string) => Resolved {
  const found = new Map<string, Resolved>();
  const nearby = { ...options, paths: undefined };
  return (name, importer) => {
    // Node's typings declare its own modules, and import them hundreds of times.
    if (name.startsWith("node:") || Module.isBuiltin(name)) return undefined;
    const key = `${dirname(importer)}\n${name}`;
    const resolve = (using: TypeScript.CompilerOptions): Resolved =>
      compiler().resolveModuleName(name, importer, using, host).resolvedModule;
    const module =
      found.get(key) ?? (isOwn(name) ? undefined : resolve(nearby)) ?? resolve(options);
    found.set(key, module);
    return module;
  };
}

type ResolveFilename = (name: string, parent?: Module, ...rest: unknown[]) => string;

/** Makes `require` follow the same rule, in cells and in the local files that they import. */
export function redirectRequire(): void {
  // Node 20 has no public hook for require.
  const loader = Module as unknown as { _resolveFilename: ResolveFilename };
  const original = loader._resolveFilename.bind(Module);
  const own = new Module(join(root, "package.json"));
  own.filename = own.id;
  own.paths = ownRequire.resolve.paths("tslab") ?? [];
  loader._resolveFilename = (name, parent, ...rest) => {
    try {
      return original(name, isOwn(name) ? own : parent, ...rest);
    } catch (error) {
      if (!isPackage(name) || parent?.filename?.includes("node_modules")) throw error;
      try {
        return original(name, own, ...rest);
      } catch {
        throw error;
      }
    }
  };
}
