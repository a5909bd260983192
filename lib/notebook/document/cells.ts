/** Cells and their outputs as HTML. Whatever a notebook holds, the result runs no script. */
import { isRecord } from "../../support/checks.js";
import { escapeHtml } from "../../support/html.js";
import { PROGRESS_MIME } from "../records.js";
import { type Cell, type DisplayOutput, type Output } from "./format.js";
import { highlight } from "./highlight.js";
import { imageAddress, renderMarkdown, withFormulas, type MarkdownOptions } from "./markdown.js";
import { sanitise } from "./sanitise.js";

export interface CellOptions extends MarkdownOptions {
  /** Renders an output in its own way, or returns undefined to leave it to the usual one. */
  renderSpecial?: (output: Output) => string | undefined;
}

/** A control sequence of ECMA-48, such as a change of colour. */
// eslint-disable-next-line no-control-regex
const TERMINAL_CODE = /\x1b\[[0-?]*[ -/]*[@-~]/g;
const IMAGE_TYPES = ["image/svg+xml", "image/png", "image/jpeg", "image/gif"];

export function renderCell(cell: Cell, options: CellOptions = {}): string {
  return cell.source.trim() === ""
    ? ""
    : renderSource(cell, options) + renderOutputs(cell, options);
}

export function renderSource(cell: Cell, options: MarkdownOptions = {}): string {
  if (cell.cell_type === "raw") return preformatted(cell.source, "raw");
  if (cell.cell_type === "code") return renderCode(cell);
  const html = renderMarkdown(cell.source, { ...options, attachments: cell.attachments });
  return `<div class="prose">${html}</div>`;
}

export function renderOutputs({ outputs = [] }: Cell, options: CellOptions = {}): string {
  return outputs
    .map((output) => options.renderSpecial?.(output) ?? renderOutput(output, options))
    .join("");
}

/** Code that is folded in Jupyter is folded here too. */
function renderCode({ source, metadata: { jupyter } }: Cell): string {
  const code = `<pre class="code" tabindex="0"><code>${highlight(source)}</code></pre>`;
  const folded = isRecord(jupyter) && jupyter.source_hidden === true;
  return folded ? `<details class="folded"><summary>Code</summary>${code}</details>` : code;
}

export function renderOutput(output: Output, options: MarkdownOptions = {}): string {
  if (output.output_type === "stream") {
    return preformatted(output.text, output.name === "stderr" ? "output stderr" : "output");
  }
  if (output.output_type === "error") {
    return preformatted(`${output.ename}: ${output.evalue}`, "output stderr");
  }
  return PROGRESS_MIME in output.data ? "" : renderRichest(output, options);
}

function renderRichest({ data }: DisplayOutput, options: MarkdownOptions): string {
  const plain = String(data["text/plain"] ?? "");
  const markdown = data["text/markdown"] ?? data["text/latex"];
  const image = IMAGE_TYPES.find((type) => type in data);
  if ("text/html" in data)
    return `<div class="output">${withFormulas(sanitise(String(data["text/html"])), options)}</div>`;
  if (markdown !== undefined) {
    return `<div class="output prose">${renderMarkdown(String(markdown), options)}</div>`;
  }
  if (image) {
    const address = escapeHtml(imageAddress(image, String(data[image])));
    return `<div class="output"><img src="${address}" alt="${escapeHtml(plain)}"></div>`;
  }
  return plain === "" ? "" : preformatted(plain, "output");
}

function preformatted(text: string, classes: string): string {
  return `<pre class="${classes}">${escapeHtml(text.replace(TERMINAL_CODE, ""))}</pre>`;
}
