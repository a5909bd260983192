/** The one page with which a whole class does an assignment, with nothing to install. */
import { compileCell, needsLowering, type CompiledCell } from "../../lib/notebook/cells/index.js";
import { NODE_GLOBALS, PAGE_MODULES, toolbarHtml } from "../../lib/notebook/document/live.js";
import { escapeHtml } from "../../lib/support/html.js";
import type { Cell } from "../notebooks/format.js";
import { assets, mathematicsStyle } from "../site/assets.js";
import { contentPolicy } from "../site/layout.js";

/** live.js comes last, since it starts the page. */
const SCRIPTS = [
  ...["vega", "vega-lite", "vega-embed"].map((name) => `vega/${name}.min.js`),
  ...["worker.js", "editor.js", "live.js"],
];
/** It would add a megabyte, and a figure is laid out in whatever font stands in for it. */
const SITE_FONT = /@font-face \{[^}]*\}/;
/** The library's functions that read or write files. */
const FILE_FUNCTIONS = ["readArrivals", "exportFigure"];
/** In a compiled cell: a call of a method that makes a polars frame, or a dynamic import. */
const NODE_CALL = /\.(toFrame|records)\(|\$shared\.load\(["'](.*?)["']/g;

/**
 * The text of `handout/workbook.html`. It is given only the assignment's name and title, so it can
 * hold no solution and nothing about a student: each opens their own notebook in it.
 *
 * `assign` writes it with the handouts, and passes on the note from {@link workbookWarning}.
 */
export function workbook({ name, title }: { name: string; title: string }): string {
  const files = new Map(assets());
  const file = (path: string): Buffer => files.get(`assets/${path}`) as Buffer;
  // HTML would alter these. They stand only in strings and patterns, where an escape means the same.
  const scripts = SCRIPTS.map((path) =>
    String(file(path))
      .replace(/<(?=\/script|!--)/gi, "\\x3c")
      .replaceAll("\0", "\\x00")
      .replace(/^\/\/# sourceMappingURL=.*$/m, ""),
  );
  const styles = ["site.css", "notebook.css", "live.css"].map((path) => String(file(path)));
  const licences = [...files].filter(([path]) => /LICENSE/.test(path)).map(([, text]) => text);
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${contentPolicy("", scripts)}
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:image/svg+xml;base64,${file("icon.svg").toString("base64")}">
<style>${mathematicsStyle()}\n${styles.join("\n").replace(SITE_FONT, "")}</style>
</head>
<body>
<main class="workbook" data-assignment="${escapeHtml(name)}">
<div class="welcome">
<h1>${escapeHtml(title)}</h1>
<ol class="lede">
<li>Choose the file that you were sent. Its name ends in <code>.ipynb</code>.</li>
<li>Click a cell to write in it, and press Shift-Enter to run it.</li>
<li>When you have finished, press Run all, then Download, and hand in the downloaded file.</li>
</ol>
<p>Everything runs on your own device, and nothing is sent anywhere.</p>
<noscript><p>This page needs JavaScript. Open it in a web browser, not in a preview.</p></noscript>
</div>
<p class="chooser"><label>Open your notebook<input type="file"></label> <span class="file-name"></span></p>
<p class="problem" role="alert"></p>
${toolbarHtml().replace(">", " hidden>")}
<div data-cells></div>
</main>
<footer><details><summary>Licences of the software in this page</summary><pre>${escapeHtml(licences.join("\n"))}</pre></details></footer>
${scripts.map((script) => `<script>${script}</script>`).join("\n")}
</body>
</html>
`;
}

function compiled(source: string): CompiledCell | undefined {
  try {
    return compileCell(source);
  } catch {
    // A cell that a student must complete need not compile yet.
    return undefined;
  }
}

/**
 * What to tell the teacher if any of `cells` needs Node, and so cannot run in the workbook. Give it
 * the cells with their solutions, since an answer may need Node where its blank does not.
 */
export function workbookWarning(cells: readonly Cell[]): string | undefined {
  const code = cells.flatMap((cell) => (cell.cell_type === "code" && compiled(cell.source)) || []);
  const defined = code.flatMap((cell) => cell.defines);
  const imports = code.flatMap((cell) => cell.imports);
  const isMentioned = (name: string): boolean =>
    code.some((cell) => cell.code.includes(`${name}$shared.${name}`));
  const needs = [
    ...imports.map(({ specifier }) => specifier),
    ...imports
      .flatMap(({ names }) => names)
      .flatMap(({ local, exported = "" }) =>
        FILE_FUNCTIONS.includes(exported) && isMentioned(local) ? exported : [],
      ),
    ...cells.flatMap(({ cell_type, source }) =>
      cell_type === "code" && needsLowering(source) ? "syntax that only the kernel reads" : [],
    ),
    ...NODE_GLOBALS.filter((name) => isMentioned(name) && !defined.includes(name)),
    ...code.flatMap((cell) => [...cell.code.matchAll(NODE_CALL)].map((call) => call[1] ?? call[2])),
  ].filter((need) => !PAGE_MODULES.some((module) => module === need));
  if (needs.length === 0) return undefined;
  return (
    `This assignment needs Node.js (it uses ${[...new Set(needs)].join(", ")}), so workbook.html ` +
    "cannot run all of it. Students must install queuebook, or you can take those uses out."
  );
}
