import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { digest } from "../../lib/node/files.js";
import { checkClaims, executeAll, type BatchOptions } from "./batch.js";
import { readNotebook, writeNotebook, type Notebook } from "./format.js";
import { filesOf, findNotebooks, isSameFolder, shown, type NotebookFiles } from "./locate.js";
import { checkKnown, injectParameters, parseAssignments } from "./parameters.js";
import { figureFiles, removeRetired, writeClaims, writeFigureFiles } from "./results.js";
import {
  hashCells,
  hashMatches,
  METADATA_VERSION,
  ownMetadata,
  readSource,
  writeSource,
  type Side,
  type Source,
} from "./source.js";

export interface RunOptions extends BatchOptions {
  parameter?: string[];
  out?: string;
  prefer?: Side;
}

export async function run(names: readonly string[], options: RunOptions): Promise<void> {
  const texts = parseAssignments(options.parameter ?? []);
  const found = findNotebooks(names, { orBundled: options.out !== undefined });
  const sources = withParameters(
    found.map((files) => readSource(files, options.prefer)),
    texts,
  );
  const out = options.out ?? (texts.size > 0 ? variantFolder(found[0].root, texts) : undefined);
  if (
    out === undefined ||
    (texts.size === 0 && found.every(({ root }) => isSameFolder(root, out)))
  ) {
    await executeAll(sources, options, storeInPlace);
    return;
  }
  checkOutFolder(out, sources);
  await executeAll(sources, options, ({ files }, executed) => storeCopy(out, files, executed));
  console.log(`The results are in ${shown(resolve(out))}`);
}

function withParameters(sources: Source[], texts: Map<string, string>): Source[] {
  if (texts.size === 0) return sources;
  checkKnown(texts.keys(), new Map(sources.map(({ files, notebook }) => [files.name, notebook])));
  return sources.map((source) => {
    const notebook = injectParameters(source.notebook, texts);
    if (notebook === source.notebook) {
      console.log(`${source.files.name} has none of these parameters, and runs as it stands.`);
    }
    return { ...source, notebook };
  });
}

/** runs/seed=2,beta=0.5. Where the values do not fit in a file name, a hash tells runs apart. */
function variantFolder(root: string, texts: Map<string, string>): string {
  const label = [...texts].map(([name, text]) => `${name}=${text}`).join(",");
  const safe = label.replace(/[^\w=,.+-]+|\.$/g, "_").slice(0, 80);
  return join(root, "runs", safe === label ? label : `${safe}-${digest(label).slice(0, 8)}`);
}

function storeInPlace(source: Source, executed: Notebook): void {
  checkClaims(executed);
  const contents = figureFiles(source.files, executed);
  writeSource(source, executed);
  writeFigureFiles(source.files, contents, source.stored);
  removeRetired(source.files.root);
  writeClaims(source.files, executed);
}

/** A copy is written even if a claim fails, so that the reader can see how it failed. */
function storeCopy(out: string, { name }: NotebookFiles, executed: Notebook): void {
  const files = copyFiles(out, name);
  const previous = replaceableCopy(files);
  const contents = figureFiles(files, executed);
  const own = { ...ownMetadata(executed, name), version: METADATA_VERSION, twin: undefined };
  const queuebook = { ...own, copy: hashCells(executed.cells) };
  writeNotebook(files.path, { ...executed, metadata: { ...executed.metadata, queuebook } });
  writeFigureFiles(files, contents, previous);
  writeClaims(files, executed);
  checkClaims(executed);
}

const copyFiles = (out: string, name: string): NotebookFiles =>
  filesOf(resolve(out, "notebooks"), name);

/** The copy that an earlier run left, if any. Throws if a person's work is there. */
function replaceableCopy(files: NotebookFiles): Notebook | undefined {
  const previous = existsSync(files.path) ? readNotebook(files.path) : undefined;
  const ours = !previous || hashMatches(ownMetadata(previous, files.name).copy, previous.cells);
  if (ours && !existsSync(files.twin)) return previous;
  throw new Error(
    `${shown(previous ? files.path : files.twin)} has been edited or is an original, and would be replaced. Choose another --out.`,
  );
}

function checkOutFolder(out: string, sources: readonly Source[]): void {
  if (existsSync(out) && !statSync(out).isDirectory()) {
    throw new Error(`--out must be a folder, but ${out} is a file.`);
  }
  const names = new Set<string>();
  for (const { files } of sources) {
    if (isSameFolder(files.root, out)) {
      throw new Error(
        `${out} holds the stored results, which -p leaves alone. Choose another --out.`,
      );
    }
    if (names.has(files.name)) throw new Error(`Two of the notebooks are named ${files.name}.`);
    names.add(files.name);
    replaceableCopy(copyFiles(out, files.name));
  }
}
