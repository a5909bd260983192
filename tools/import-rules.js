// ESLint rules on imports. Both count type imports, which the usual plugins pass over in a cycle.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";

const root = resolve(import.meta.dirname, "..");
const { imports: seams } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const shown = (file) => relative(root, file).replaceAll(sep, "/");

/** Every import in a text: static, dynamic, of types, or a re-export. */
function importsOf(text) {
  return ts
    .preProcessFile(text)
    .importedFiles.map(({ fileName, pos }) => ({ name: fileName, pos }));
}

/** The source files that a name stands for: none for a package, and both sides of a seam. */
function sourcesOf(name, importer) {
  const paths = name.startsWith(".")
    ? [resolve(dirname(importer), name)]
    : Object.values(seams[name] ?? {}).map((path) => join(root, path.replace("dist/", "")));
  return paths.map((path) => path.replace(/\.js$/, ".ts"));
}

/** A rule from a function that, given a file, tells what is wrong with each import in it. */
function rule(faultsIn) {
  return {
    meta: { type: "problem", schema: false },
    create: (context) => ({
      Program() {
        const { sourceCode, filename, options } = context;
        const faultOf = faultsIn(filename, ...options);
        for (const { name, pos } of importsOf(sourceCode.text)) {
          const message = faultOf(name);
          if (message) context.report({ loc: sourceCode.getLocFromIndex(pos), message });
        }
      },
    }),
  };
}

/** A file may import from its own folder and from `allowed`: paths, or "#" and package names. */
const direction = rule((file, { folder, allowed }) => (name) => {
  const isOurs = /^([.#]|queuebook($|\/))/.test(name);
  const target = name.startsWith(".") ? shown(sourcesOf(name, file)[0]) : name;
  const isAllowed = (path) => (path.endsWith("/") ? target.startsWith(path) : target === path);
  if (!isOurs || [folder, ...allowed].some(isAllowed)) return undefined;
  return `${folder} may not import ${target}; it may import ${allowed.join(", ") || "only itself"}.`;
});

const known = new Map();

/** The files that a file imports. A text is parsed once, but read afresh for an editor's sake. */
function importedBy(file) {
  const text = file.endsWith(".ts") && existsSync(file) ? readFileSync(file, "utf8") : "";
  if (known.get(file)?.text !== text) {
    const files = importsOf(text).flatMap(({ name }) => sourcesOf(name, file));
    known.set(file, { text, files });
  }
  return known.get(file).files;
}

const noCycle = rule((file) => {
  const seen = new Set();
  const wayBack = (from) => {
    if (from === file) return [file];
    if (seen.has(from)) return undefined;
    seen.add(from);
    for (const next of importedBy(from)) {
      const way = wayBack(next);
      if (way) return [from, ...way];
    }
    return undefined;
  };
  return (name) => {
    const way = sourcesOf(name, file).map(wayBack).find(Boolean);
    return way && `Imports go round in a cycle: ${[file, ...way].map(shown).join(" → ")}.`;
  };
});

export default { rules: { direction, "no-cycle": noCycle } };
