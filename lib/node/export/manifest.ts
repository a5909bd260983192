import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { digest, writeAtomic } from "../files.js";
import { packageVersion } from "../package.js";
import { quote } from "../../support/checks.js";
import { isObject } from "../../plot/spec.js";

const MANIFEST = "manifest.json";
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
  if (
    isObject(manifest) &&
    manifest.format === "queuebook-figures" &&
    Number(manifest.version) > MANIFEST_VERSION
  ) {
    throw new Error(
      `${path} was written by a newer queuebook (format ${quote(manifest.version)}). Update queuebook.`,
    );
  }
  if (isObject(manifest) && manifest.format === "queuebook-figures" && isObject(manifest.files))
    return manifest.files as Entries;
  throw new Error(`${path} is not a manifest of figures. Move it, or export to another folder.`);
}

/** Whether the file at `path` holds anything but these contents. Git may have changed line ends. */
function differs(path: string, digests: (string | undefined)[]): boolean {
  if (!existsSync(path)) return false;
  const content = readFileSync(path);
  const unixText = Buffer.from(content.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  return !digests.includes(digest(content)) && !digests.includes(digest(unixText));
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
  const edited = files.filter((file) =>
    differs(pathOf(file), [entries[file.path]?.sha256, digest(file.content)]),
  );
  if (edited.length > 0 && !force) {
    const more = edited.length > 1 ? ` (and ${edited.length - 1} more)` : "";
    throw new Error(
      `${pathOf(edited[0])}${more} has been edited, or was not written by an export, so nothing was written. ` +
        "Export to another folder, or use the force option to replace it.",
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
    const manifest = { format: "queuebook-figures", version: MANIFEST_VERSION, files: sorted };
    writeAtomic(join(folder, MANIFEST), `${JSON.stringify(manifest, spellInfinity, 2)}\n`);
  }
  return files.map(pathOf);
}
