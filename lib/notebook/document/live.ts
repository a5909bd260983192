/** The parts of a live page that both its builder and its script (web/) must know. */
import { isRecord } from "../../support/checks.js";
import { renderOutputs, renderSource, type CellOptions } from "./cells.js";
import { controlsHtml, controlsOf, holdsParameters } from "./controls.js";
import { hasTag, type Cell } from "./format.js";

/** All that a cell may import on a page. */
export const PAGE_MODULES = [
  "queuebook",
  "queuebook/plot",
  "queuebook/notebook",
  "ml-matrix",
] as const;

/** The globals of Node that a cell might use. */
export const NODE_GLOBALS = ["process", "Buffer", "require", "global", "setImmediate", "__dirname"];

/** The script of the frame that holds the worker. A page's content policy must allow its hash. */
export const FRAME_SCRIPT = `onmessage = ({ source, data, ports }) => {
  if (source !== parent) return;
  const worker = new Worker(URL.createObjectURL(new Blob([data], { type: "text/javascript" })));
  worker.onerror = ({ message }) => parent.postMessage(message ?? "it was refused", "*");
  worker.postMessage(null, ports);
};`;

function button(action: string, label: string, title: string): string {
  return `<button type="button" data-action="${action}" title="${title}">${label}</button>`;
}

export const toolbarHtml = (): string => `<div class="toolbar">
${button("run-all", "Run all", "Start afresh and run every cell")}
${button("stop", "Stop", "Stop what is running")}
${button("reset", "Reset", "Drop your edits and restore the original")}
${button("download", "Download", "Save the notebook, with your edits, as an .ipynb file")}
<span class="status" role="status">Change a number or a cell, and it runs here.</span>
<div class="notices" role="alert"></div>
</div>`;

function toolsHtml({ cell_type }: Cell): string {
  const buttons = [
    cell_type === "code"
      ? button("run", "Run", "Run this cell (Shift-Enter)")
      : button("edit", "Edit", "Edit this text (Enter), or show it (Shift-Enter)"),
    button("add-code", "Add code", "Add a cell of code below"),
    button("add-text", "Add text", "Add a cell of text below"),
    button("remove", "Remove", "Remove this cell"),
  ];
  return `<div class="tools">${buttons.join("")}</div>`;
}

/** Whether an assignment asks the student to write in this cell. */
export function isAnswer({ metadata: { nbgrader } }: Cell): boolean {
  return isRecord(nbgrader) && nbgrader.solution === true;
}

/** One of `cells`, with its tools and, in the first cell of parameters, the controls. */
export function liveCellHtml(cell: Cell, cells: readonly Cell[], options: CellOptions): string {
  const role = ["parameters", "injected-parameters", "solution"].find((tag) => hasTag(cell, tag));
  const controls = cell === cells.find(holdsParameters) ? controlsOf(cells) : [];
  const folded = { ...cell, metadata: { jupyter: { source_hidden: true } } };
  const parts = [
    controls.length > 0 ? controlsHtml(controls) : "",
    `<div class="source">${renderSource(controls.length > 0 ? folded : cell, options)}</div>`,
    toolsHtml(cell),
    `<div class="outputs" data-outputs>${renderOutputs(cell, options)}</div>`,
  ];
  // A keyboard reaches a cell of code through the code itself.
  const tabIndex = cell.cell_type === "code" ? -1 : 0;
  const classes = `cell ${role ?? cell.cell_type}-cell${isAnswer(cell) ? " answer" : ""}`;
  return `<div class="${classes}" data-cell tabindex="${tabIndex}">${parts.join("")}</div>`;
}

/** Where the site has a page of the manual, given the path of its Markdown. */
export function manualAddress(path: string): string {
  return path.replace(/README(?=\.md(#|$))/, "index").replace(/\.md(?=#|$)/, ".html");
}

/** Leads a link to one of the notebooks `names`, or to the manual, to its page instead. */
export function linksToPages(names: readonly string[]): (link: string) => string {
  return (link) => {
    if (link.startsWith("../docs/")) return manualAddress(link);
    const [, stem, fragment = ""] = /^(?:\.\/)?([^/]+)\.ipynb(#.*)?$/.exec(link) ?? [];
    return names.some((name) => encodeURI(name) === stem) ? `${stem}.html${fragment}` : link;
  };
}
