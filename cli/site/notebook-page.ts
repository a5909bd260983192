import { escapeHtml } from "../../lib/support/html.js";
import type { Output } from "../notebooks/format.js";
import { captionOf, claimIn, figureIn, type Figure } from "../notebooks/records.js";
import { renderOutput } from "../../lib/notebook/document/cells.js";
import { linksToPages, liveCellHtml, toolbarHtml } from "../../lib/notebook/document/live.js";
import type { Chapter } from "./chapter.js";
import { address, page, withoutTags } from "./layout.js";
import { renderLine, withFormulas, withoutLinks } from "../../lib/notebook/document/markdown.js";
import { captionHtml } from "../../lib/notebook/html.js";

export function notebookPage(chapter: Chapter, chapters: readonly Chapter[]): string {
  const options = {
    renderSpecial: (output: Output) => special(output, chapter),
    rewriteLink: linksToPages(chapters.map(({ name }) => name)),
  };
  const cells = chapter.notebook.cells.map((cell, _, all) => liveCellHtml(cell, all, options));
  const { html, contents } = withContents(cells.join("\n"));
  const body = `<div class="notebook">
<aside>
<details class="contents"><summary>Contents</summary><nav aria-label="Contents">${contents}</nav></details>
<label class="show-code"><input type="checkbox" checked> Show code</label>
<a class="download" href="${address(`${chapter.name}.ipynb`)}" download>The original .ipynb</a>
</aside>
<main data-notebook="../${address("notebooks", `${chapter.name}.js`)}">
${toolbarHtml()}
<div data-cells>${html}</div>
<nav class="neighbours" aria-label="Other notebooks">${neighbours(chapter, chapters)}</nav>
</main>
</div>`;
  return page({ titleHtml: withoutTags(renderLine(chapter.title)), top: "../", body });
}

function special(output: Output, chapter: Chapter): string | undefined {
  const figure = figureIn(output);
  if (figure) return figureHtml(figure, chapter);
  const claim = claimIn(output);
  if (claim) return `<div id="claim-${escapeHtml(claim.id)}">${renderOutput(output)}</div>`;
  // Jupyter needs the caption as an output of its own. Here it stands within the figure.
  const html = "data" in output ? String(output.data["text/html"]) : "";
  return html.startsWith('<p class="queuebook-caption">') ? "" : undefined;
}

function figureHtml(figure: Figure, { name, narrowSpecs }: Chapter): string {
  const { id, alt, spec } = figure;
  const caption = withFormulas(captionHtml(captionOf(figure)));
  const file = (folder: string, extension: string): string =>
    `../${address(folder, name, `${id}.${extension}`)}`;
  // With every "<" escaped, no text in the spec can close the script element.
  const json = JSON.stringify({ wide: spec, narrow: narrowSpecs.get(id) }).replaceAll(
    "<",
    "\\u003c",
  );
  return `<figure id="figure-${escapeHtml(id)}">
<div class="plot"><img src="${file("figures", "svg")}" alt="${escapeHtml(alt)}"></div>
<script type="application/json">${json}</script>
<figcaption>${caption}</figcaption>
<p class="downloads">Download
<a href="${file("figures", "svg")}" download>SVG</a>
<a href="${file("data", "csv")}" download>CSV</a>
<a href="${file("figures", "vl.json")}" download>Vega-Lite</a></p>
</figure>`;
}

/** Gives each heading the anchor that Jupyter gives it, and lists those of levels 2 and 3. */
function withContents(page: string): { html: string; contents: string } {
  const taken = new Set<string>();
  let contents = "";
  const html = page.replace(/<h([1-4])>(.*?)<\/h\1>/gs, (_, level: string, heading: string) => {
    const stem = withoutTags(heading).replace(/\s+/g, "-").replaceAll('"', "&quot;");
    let id = stem;
    for (let copy = 2; taken.has(id); copy++) id = `${stem}-${copy}`;
    taken.add(id);
    if (level === "2" || level === "3") {
      contents += `<a class="level-${level}" href="#${id}">${withoutLinks(heading)}</a>\n`;
    }
    return `<h${level} id="${id}">${heading}</h${level}>`;
  });
  return { html, contents };
}

function neighbours(chapter: Chapter, chapters: readonly Chapter[]): string {
  const index = chapters.indexOf(chapter);
  const link = (other: Chapter | undefined, label: string): string =>
    other
      ? `<a href="${address(`${other.name}.html`)}"><small>${label}</small>${renderLine(other.title)}</a>`
      : "<span></span>";
  return link(chapters[index - 1], "Previous") + link(chapters[index + 1], "Next");
}
