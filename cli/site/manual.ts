/** The manual as pages of the site. It comes from the package, so every study's site has it. */
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { packageRoot } from "../../lib/node/package.js";
import { manualAddress } from "../../lib/notebook/document/live.js";
import { renderMarkdown } from "../../lib/notebook/document/markdown.js";
import { page, withoutTags } from "./layout.js";

/** Each page by its path in the site, which is its path in the package but for the ending. */
export function manualPages(): [string, string][] {
  const folder = join(packageRoot(), "docs");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".md"))
    .sort()
    .map((file) => {
      const path = manualAddress(`docs/${file.replaceAll(sep, "/")}`);
      const top = "../".repeat(path.split("/").length - 1);
      return [path, manualPage(readFileSync(join(folder, file), "utf8"), top)];
    });
}

function manualPage(markdown: string, top: string): string {
  const rendered = renderMarkdown(markdown.replace(/^<!--.*-->/, ""), {
    html: false,
    rewriteLink: (link) => (/^https?:/.test(link) ? link : manualAddress(link)),
  });
  let [title, contents] = ["", ""];
  const html = rendered.replace(/<h([1-3])>(.*?)<\/h\1>/g, (_, level: string, heading: string) => {
    const id = anchorOf(heading);
    if (level === "1") title = withoutTags(heading);
    else contents += `<a class="level-${level}" href="#${id}">${withoutTags(heading)}</a>\n`;
    return `<h${level} id="${id}">${heading}</h${level}>`;
  });
  const body = `<div class="notebook">
<aside>
<details class="contents"><summary>Contents</summary><nav aria-label="Contents">${contents}</nav></details>
<a class="download" href="${top}docs/index.html">All pages of the manual</a>
</aside>
<main class="prose manual">${html}</main>
</div>`;
  return page({ titleHtml: title, top, body });
}

/** The anchor that GitHub gives to a heading, since the manual's links must work there too. */
function anchorOf(headingHtml: string): string {
  return withoutTags(headingHtml)
    .toLowerCase()
    .replace(/&\w+;|[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}
