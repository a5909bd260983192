/** Vega draws a formula as Unicode. This sets it as the stored image has it, whenever Vega draws. */
import { setText } from "../../lib/plot/render/set-text.js";
import { hasFormula, lineRestorer } from "../../lib/plot/tex/embedding.js";
import { escapeXml } from "../../lib/plot/tex/mathml.js";
import { FONT } from "../../lib/plot/theme.js";
import { BUNDLED_SHAPE, type Typeface } from "../../lib/plot/typeface.js";
import { escapeHtml } from "../../lib/support/html.js";

const KEPT = /^(?:transform|text-anchor|font-(?:size|weight|style)|fill|opacity|dy)$/;

const attributesOf = ({ attributes }: Element): string =>
  [...attributes]
    .flatMap(({ name, value }) => (KEPT.test(name) ? ` ${name}="${escapeHtml(value)}"` : []))
    .join("");

/** Measured by the browser, in the font that it shows. */
function pageTypeface(): Typeface {
  const ruler = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  return {
    ...BUNDLED_SHAPE,
    width(text, size, { bold, italic }) {
      ruler.font = `${italic ? "italic " : ""}${bold ? "bold " : ""}100px ${FONT}`;
      return (ruler.measureText(text).width * size) / 100;
    },
  };
}

export function typesetFormulas(plot: HTMLElement, spec: object): void {
  const restore = lineRestorer(spec);
  const svg = plot.querySelector("svg");
  if (!restore || !svg) return;
  const typeface = pageTypeface();
  const lineOf = ({ textContent }: Element): string => escapeXml(restore(textContent ?? ""));
  const typeset = (): void => {
    for (const old of svg.querySelectorAll(".formula")) old.remove();
    for (const text of svg.querySelectorAll("text")) {
      const spans = [...text.children].map(
        (span) => `<tspan${attributesOf(span)}>${lineOf(span)}</tspan>`,
      );
      const inner = spans.join("") || lineOf(text);
      text.style.display = hasFormula(inner) ? "none" : "";
      if (!hasFormula(inner) || text.getAttribute("opacity") === "0") continue;
      const set = setText(`<text${attributesOf(text)}>${inner}</text>`, typeface);
      // Vega finds its own elements by their places, so ours go last.
      const font = escapeHtml(text.getAttribute("font-family") ?? "");
      text.parentElement?.insertAdjacentHTML(
        "beforeend",
        `<g class="formula" font-family="${font}">${set}</g>`,
      );
    }
    observer.takeRecords();
  };
  const observer = new MutationObserver(typeset);
  observer.observe(svg, {
    subtree: true,
    childList: true,
    attributeFilter: ["transform", "opacity"],
  });
  typeset();
}
