/** A notebook as one HTML page, with its styles, fonts and figures inside it, and no script. */
import { embeddedFonts } from "../../lib/node/export/formats.js";
import { packageVersion } from "../../lib/node/package.js";
import { renderCell, renderOutputs } from "../../lib/notebook/document/cells.js";
import { imageAddress, renderLine } from "../../lib/notebook/document/markdown.js";
import { escapeHtml } from "../../lib/support/html.js";
import { hasTag, type Cell, type Notebook, type Output } from "../notebooks/format.js";
import { figureIn, figuresOf, type Figure } from "../notebooks/records.js";
import { mathematicsStyle } from "../site/assets.js";
import { withoutTags } from "../site/layout.js";
import { STYLE } from "./style.js";

const CONTENT_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:";

/** An image cannot use the page's fonts, so each carries the glyphs of its own text. */
async function imageOf({ svg, alt }: Figure): Promise<string> {
  const style = await embeddedFonts({ picture: { content: svg } });
  const whole = svg.replace("</desc>", () => `</desc><style>${style}</style>`);
  return `<img src="${imageAddress("image/svg+xml", whole)}" alt="${escapeHtml(alt)}">`;
}

/** Its reader has no other file, so a link to one becomes plain text. */
const withoutDeadLinks = (html: string): string =>
  html.replace(/<a href="(?!#|https?:|mailto:)[^>]*>(.*?)<\/a>/gs, "$1");

/** Gives each heading the anchor that Jupyter gives it. */
const withAnchors = (html: string): string =>
  html.replace(/<h([1-4])>(?=(.*?)<\/h\1>)/gs, (_, level: string, heading: string) => {
    const id = withoutTags(heading).replace(/\s+/g, "-").replaceAll('"', "&quot;");
    return `<h${level} id="${id}">`;
  });

export async function reportPage(
  name: string,
  notebook: Notebook,
  withCode: boolean,
): Promise<string> {
  const images = new Map<string, string>();
  for (const figure of figuresOf(notebook)) images.set(figure.svg, await imageOf(figure));
  const renderSpecial = (output: Output): string | undefined => {
    const figure = figureIn(output);
    return figure && `<figure>${images.get(figure.svg)}</figure>`;
  };
  const cellHtml = (cell: Cell): string => {
    const isSetting = hasTag(cell, "parameters") || hasTag(cell, "injected-parameters");
    if (cell.cell_type === "code" && !withCode && !isSetting)
      return renderOutputs(cell, { renderSpecial });
    // Paper cannot unfold anything.
    return renderCell({ ...cell, metadata: {} }, { renderSpecial });
  };
  const body = withAnchors(
    withoutDeadLinks(notebook.cells.map(cellHtml).filter(Boolean).join("\n")),
  );
  const heading = notebook.cells
    .map(({ cell_type, source }) => cell_type === "markdown" && /^# +(.+)$/m.exec(source)?.[1])
    .find(Boolean);
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
<title>${heading ? withoutTags(renderLine(heading)) : escapeHtml(name)}</title>
<style>${body.includes('class="katex') ? mathematicsStyle() : ""}${STYLE}</style>
</head>
<body>
<main>
${body.replaceAll("<details>", "<details open>")}
</main>
<footer>From the notebook ${escapeHtml(name)}, by queuebook ${packageVersion()}.</footer>
</body>
</html>
`;
}
