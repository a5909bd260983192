/** Where the types of a cell's imports come from, by the rule in ../process/modules.ts. */
import Module, { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import type TypeScript from "@tslab/typescript-for-tslab";
import { packageRoot } from "../../../lib/node/package.js";
import { compiler } from "../tslab.js";

const root = packageRoot();
const ownRequire = createRequire(join(root, "package.json"));

const isOwn = (name: string): boolean => /^queuebook($|\/)/.test(name);

/** Compiler options that find the types of queuebook and of its dependencies. */
export function resolutionOptions(): TypeScript.CompilerOptions {
  const holderOf = (name: string): string => dirname(dirname(ownRequire.resolve(name)));
  const dependencies = relative(root, holderOf("tslab/package.json")).replaceAll(sep, "/");
  return {
    pathsBasePath: root,
    paths: {
      queuebook: ["dist/lib/index.d.ts"],
      "queuebook/plot": ["dist/lib/plot/index.d.ts"],
      "queuebook/notebook": ["dist/lib/notebook/index.d.ts"],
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
