/** A notebook as text, in jupytext's percent format. */
import { isRecord, quote } from "../../lib/support/checks.js";
import { sortKeys, type Cell, type Metadata } from "./format.js";

const MARKER = /^\/\/ ?%%(?:\s+(.*))?$/;
/** jupytext may write a command to run the file, and its encoding, above the header or alone. */
const HEADER =
  /^(?:#!.*\n)?(?:\/\/ -\*- coding: [\w-]+ -\*-\n)?(?:\/\/ ---\n(?:\/\/.*\n)*?\/\/ ---(?:\n|$))?/;
/** A line within a cell that looks like a marker is stored behind one more comment sign. */
const LIKE_MARKER = /^(?=(?:\/\/ )*\/\/ ?%%(?:\s|$))/gm;
const ESCAPED_MARKER = /^\/\/ (?=(?:\/\/ )*\/\/ ?%%(?:\s|$))/gm;

/** What front ends note about a cell as they show or run it. It is no part of the content. */
const VIEW_STATE = new Set([
  ..."ExecuteTime autoscroll collapsed execution outputs_hidden scrolled trusted vscode".split(" "),
  ...["jp-MarkdownHeadingCollapsed", "lines_to_next_cell"],
]);

/** A cell's metadata without view state, or the defaults that JupyterLab fills in. */
export function contentMetadata(metadata: Metadata): Metadata {
  const isDefault = (key: string, value: unknown): boolean =>
    (key === "tags" && Array.isArray(value) && value.length === 0) ||
    (key === "jupyter" && isRecord(value) && Object.keys(value).length === 0) ||
    (key === "editable" && value === true) ||
    (key === "slideshow" && isRecord(value) && !value.slide_type);
  const entries = Object.entries(metadata).map(([key, value]): [string, unknown] => [
    key,
    key === "jupyter" && isRecord(value) ? contentMetadata(value) : value,
  ]);
  return Object.fromEntries(
    entries.filter(([key, value]) => !VIEW_STATE.has(key) && !isDefault(key, value)),
  );
}

/** The cell with its code folded away, or not, as `model` has it. */
export function foldedLike(cell: Cell, model?: Cell): Cell {
  const stateOf = ({ metadata }: Cell): Metadata =>
    isRecord(metadata.jupyter) ? metadata.jupyter : {};
  const { source_hidden: was, ...others } = stateOf(cell);
  const now = model && stateOf(model).source_hidden;
  if (now === was) return cell;
  const jupyter = now === undefined ? others : { ...others, source_hidden: now };
  return { ...cell, metadata: { ...cell.metadata, jupyter } };
}

/** The jupytext header that `text` starts with, or "". */
export function twinHeader(text: string): string {
  return HEADER.exec(text)?.[0] ?? "";
}

/** The cells of a twin with "\n" line ends. `name` is what an error calls it. */
export function parseTwin(text: string, name: string): Cell[] {
  const header = twinHeader(text);
  const firstLine = header.split("\n").length;
  const blocks = [{ marker: "", line: 0, body: [] as string[] }];
  for (const [index, line] of text.slice(header.length).split("\n").entries()) {
    const marker = MARKER.exec(line.trimEnd());
    if (marker) blocks.push({ marker: marker[1] ?? "", line: firstLine + index, body: [] });
    else blocks[blocks.length - 1].body.push(line);
  }
  if (blocks[0].body.join("").trim() === "") blocks.shift();
  return blocks.map(({ marker, line, body }) => {
    const { cell_type, metadata } = parseMarker(marker, `${name}, line ${line}`);
    const stray = cell_type === "code" ? -1 : body.findIndex((text) => /^(?!\/\/)\s*\S/.test(text));
    if (stray >= 0) {
      throw new Error(
        `${name}, line ${line + stray + 1}: a line of prose must start with "//". If this is code, put "// %%" above it.`,
      );
    }
    const stored = trimBlankLines(body.join("\n")).replace(ESCAPED_MARKER, "");
    const source = cell_type === "code" ? stored : stored.replace(/^\/\/ ?/gm, "");
    return { cell_type, metadata, source: trimBlankLines(source) };
  });
}

export function formatTwin(cells: readonly Cell[], header = ""): string {
  return [...(header ? [header] : []), ...cells.map(formatCell)].join("\n");
}

function trimBlankLines(text: string): string {
  return text.replace(/^\s*\n/, "").trimEnd();
}

function formatCell({ cell_type, metadata, source }: Cell): string {
  const options = Object.entries(sortKeys("", contentMetadata(metadata)) as Metadata).map(
    ([key, value]) => `${/^[\w.-]+$/.test(key) ? key : quoteJson(key)}=${quoteJson(value)}`,
  );
  const marker = ["// %%", ...(cell_type === "code" ? [] : [`[${cell_type}]`]), ...options];
  const text = trimBlankLines(source);
  if (text === "") return `${marker.join(" ")}\n`;
  const body = cell_type === "code" ? text : text.replace(/^/gm, "// ").replace(/^\/\/ $/gm, "//");
  return `${marker.join(" ")}\n${body.replace(LIKE_MARKER, "// ")}\n`;
}

/** JSON on one line: to JavaScript, U+2028 and U+2029 would end the comment. */
function quoteJson(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16)}`;
  return JSON.stringify(value, sortKeys).replace(/[\u2028\u2029]/g, escape);
}

const KEY = /(?:^|\s+)([\w.-]+|"(?:[^"\\]|\\.)*")=/;

/** Reads what follows `// %%`: an optional title, an optional [type], then key=JSON pairs. */
function parseMarker(marker: string, place: string): Pick<Cell, "cell_type" | "metadata"> {
  const start = KEY.exec(marker)?.index ?? marker.length;
  const head = marker.slice(0, start);
  const type = /\[(markdown|md|raw)\]/.exec(head);
  const title = head.replace(type?.[0] ?? "", "").trim();
  const entries: [string, unknown][] = title ? [["title", title]] : [];
  for (let rest = marker.slice(start); rest !== "";) {
    const key = KEY.exec(rest);
    const value = key?.index === 0 ? leadingJson(rest.slice(key[0].length)) : undefined;
    if (!key || !value) {
      throw new Error(
        `${place}: cannot read ${quote(rest.trim())}. Write key=JSON, as in tags=["parameters"].`,
      );
    }
    entries.push([key[1].startsWith('"') ? JSON.parse(key[1]) : key[1], value.parsed]);
    rest = rest.slice(key[0].length + value.length);
  }
  const cell_type = !type ? "code" : type[1] === "raw" ? "raw" : "markdown";
  return { cell_type, metadata: Object.fromEntries(entries) };
}

/** The shortest JSON value that starts `text` and ends at a space or at the end. */
function leadingJson(text: string): { parsed: unknown; length: number } | undefined {
  for (const { index } of text.matchAll(/\s|$/g)) {
    try {
      return { parsed: JSON.parse(text.slice(0, index)), length: index };
    } catch {
      // The value goes on past this space.
    }
  }
  return undefined;
}
