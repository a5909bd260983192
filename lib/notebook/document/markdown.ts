import katex from "katex";
import MarkdownIt from "markdown-it";
import { escapeHtml } from "../../support/html.js";
import type { Cell } from "./format.js";
import { highlight } from "./highlight.js";
import { sanitise } from "./sanitise.js";

export interface MarkdownOptions {
  /** MathML alone needs neither KaTeX's style sheet nor its fonts: for a page that stands alone. */
  mathsAs?: "htmlAndMathml" | "mathml";
  /** Whether HTML in the text is kept, after sanitising (the default), or shown as typed. */
  html?: boolean;
  attachments?: Cell["attachments"];
  /** Gives the address that a link should have instead. */
  rewriteLink?: (address: string) => string;
}

/** As in Jupyter, mathematics is lifted out first, so that its _, * and | are not read as markup. */
const CODE_OR_MATHS = new RegExp(
  [
    /^(?<fence>`{3,}|~{3,})[^]*?^\k<fence>/,
    /(?<ticks>`+)[^`]+?\k<ticks>/,
    /\\[\\$`]/,
    /\$\$(?<display>[^]+?)\$\$/,
    /(?<environment>\\begin\{(?<name>[a-z]+\*?)\}[^]+?\\end\{\k<name>\})/,
    // A closing dollar has no space before it and no digit after it, so "$5 and $6" is prose.
    /\$(?<inline>(?:\\.|[^$\\\n]|\n(?!\n))+?)(?<!\s)\$(?!\d)/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "gm",
);

/** Characters for private use stand in for each formula while the markup is read. */
const STAND_IN = /\uE000(\d+)\uE001/g;
const TAG_OR_STAND_IN = /<[^>]*>|\uE000(\d+)\uE001/g;

/** Jupyter's Markdown as HTML that is safe to put in a page. */
export function renderMarkdown(text: string, options: MarkdownOptions = {}): string {
  const formulas: { source: string; html: string }[] = [];
  const prose = text.replace(/[\uE000\uE001]/g, "").replace(CODE_OR_MATHS, (source, ...rest) => {
    const { display, environment, inline } = rest.at(-1) as Record<string, string | undefined>;
    const tex = display ?? environment ?? inline;
    if (tex === undefined) return source;
    const html = katex.renderToString(tex, {
      displayMode: inline === undefined,
      output: options.mathsAs,
      throwOnError: false,
      strict: false,
    });
    return `\uE000${formulas.push({ source, html }) - 1}\uE001`;
  });
  const asTyped = (_: string, index: string): string => escapeHtml(formulas[+index]?.source ?? "");
  return sanitise(toHtml(prose, options)).replace(TAG_OR_STAND_IN, (match, index?: string) =>
    index === undefined ? match.replace(STAND_IN, asTyped) : (formulas[+index]?.html ?? ""),
  );
}

/** Sets with KaTeX each formula that `htmlText` has written in plain HTML. */
export function withFormulas(html: string, { mathsAs }: MarkdownOptions = {}): string {
  let [result, from, depth] = ["", 0, 0];
  const spans = /<span(?: class="queuebook-tex" data-tex="([^"]*)")?[^>]*>|<\/span>/g;
  for (const { 0: tag, 1: source, index } of html.matchAll(spans)) {
    if (depth > 0) {
      depth += tag === "</span>" ? -1 : 1;
      from = index + tag.length;
    } else if (source !== undefined) {
      const options = { output: mathsAs, throwOnError: false, strict: false };
      result +=
        html.slice(from, index) +
        katex.renderToString(parser.utils.unescapeAll(source.replaceAll("\\", "&#92;")), options);
      [from, depth] = [index + tag.length, 1];
    }
  }
  return result + html.slice(from);
}

const parser = new MarkdownIt({
  highlight: (code, language) =>
    /^(ts|js|(type|java)script)$/.test(language) ? highlight(code) : "",
});

function toHtml(text: string, { html = true, attachments, rewriteLink }: MarkdownOptions): string {
  const tokens = parser.set({ html }).parse(text, {});
  for (const token of tokens.flatMap((block) => block.children ?? [])) {
    if (token.type === "link_open" && rewriteLink) {
      token.attrSet("href", rewriteLink(String(token.attrGet("href"))));
    }
    if (token.type !== "image") continue;
    const name = parser.normalizeLinkText(String(token.attrGet("src"))).replace(/^attachment:/, "");
    const [type, content] = Object.entries(attachments?.[name] ?? {})[0] ?? [];
    if (type) token.attrSet("src", imageAddress(type, [content].flat().join("")));
  }
  return parser.renderer.render(tokens, parser.options, {});
}

/** An image of a notebook as a data address. Notebooks store SVG as text and the rest as base64. */
export function imageAddress(type: string, content: string): string {
  const isText = type === "image/svg+xml" && content.includes("<");
  const base64 = isText ? base64Of(content) : content.replace(/\s/g, "");
  return `data:${type};base64,${base64}`;
}

function base64Of(text: string): string {
  const bytes = new TextEncoder().encode(text);
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** A title or one paragraph, fit to stand inside a link. HTML in it is shown as typed. */
export function renderLine(text: string): string {
  return withoutLinks(renderMarkdown(text, { html: false }).replace(/<\/?p>/g, "")).trim();
}

export function withoutLinks(html: string): string {
  return html.replace(/<\/?a\b[^>]*>/g, "");
}
