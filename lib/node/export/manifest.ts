import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { isRecord } from "../../support/checks.js";
import { checkUnedited } from "../edit-guard.js";
import { digest, writeAtomic } from "../files.js";
import { packageVersion } from "../package.js";
import { checkVersion } from "../../support/format-version.js";

const MANIFEST = "manifest.json";
const FORMAT = "queuebook-figures";
const MANIFEST_VERSION = 1;
const PACKAGES = [
  "vega",
  "vega-lite",
  "@resvg/resvg-js",
  "pdfkit",
  "svg-to-pdfkit",
  "subset-font",
  "dejavu-fonts-ttf",
];

/** A file to write, and what the manifest is to say about it. */
export interface ExportedFile {
  /** From the export's folder, with "/" between its parts. */
  path: string;
  content: string | Uint8Array;
  origin: Record<string, unknown>;
}

type Entries = Record<string, { sha256?: string } | undefined>;

/** A replacer for JSON.stringify, which would write an infinite number as null. */
function spellInfinity(_name: string, value: unknown): unknown {
  return value === Infinity || value === -Infinity ? String(value) : value;
}

function installedVersion(name: string): string | undefined {
  // Not every package lets its package.json be required.
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const file = folders.map((folder) => join(folder, name, "package.json")).find(existsSync);
  return file && (JSON.parse(readFileSync(file, "utf8")) as { version: string }).version;
}

/** The entries of the manifest in a folder; none if there is no manifest yet. */
export function readManifest(folder: string): Entries {
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new Error(`${folder} is a file; the figures need a folder.`);
  const path = join(folder, MANIFEST);
  if (!existsSync(path)) return {};
  let manifest: unknown;
  try {
    manifest = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
  } catch {
    manifest = undefined;
  }
  if (isRecord(manifest) && manifest.format === FORMAT) {
    checkVersion(path, manifest.version, MANIFEST_VERSION);
    if (isRecord(manifest.files)) return manifest.files as Entries;
  }
  throw new Error(`${path} is not a manifest of figures. Move it, or export to another folder.`);
}

/**
 * Writes the files and adds them to the folder's manifest. If any would replace a file that a
 * person has edited or put there, none is written, unless `force` is set. Returns their paths.
 */
export function writeExport(
  folder: string,
  files: readonly ExportedFile[],
  force: boolean,
): string[] {
  const entries = readManifest(folder);
  const pathOf = ({ path }: ExportedFile): string => join(folder, ...path.split("/"));
  if (!force) {
    checkUnedited(
      folder,
      new Map(files.map(({ path, content }) => [path, content])),
      Object.fromEntries(files.map(({ path }) => [path, entries[path]?.sha256])),
      "Export to another folder, or use `force` to replace it.",
    );
  }
  const versions = {
    queuebook: packageVersion(),
    ...Object.fromEntries(PACKAGES.map((name) => [name, installedVersion(name)])),
  };
  try {
    for (const file of files) {
      writeAtomic(pathOf(file), file.content);
      const entry = { ...file.origin, versions, sha256: digest(file.content) };
      entries[file.path] = entry;
    }
  } finally {
    // After a failure too, or the files already written would look like someone's edits.
    const sorted = Object.fromEntries(Object.entries(entries).sort(([a], [b]) => (a < b ? -1 : 1)));
    const manifest = { format: FORMAT, version: MANIFEST_VERSION, files: sorted };
    writeAtomic(join(folder, MANIFEST), `${JSON.stringify(manifest, spellInfinity, 2)}\n`);
  }
  return files.map(pathOf);
}
