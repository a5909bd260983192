import { createHash } from "node:crypto";
import { FRAME_SCRIPT } from "../../lib/notebook/document/live.js";
import { escapeHtml } from "../../lib/support/html.js";
import { packageVersion } from "../../lib/node/package.js";

/**
 * A policy under which the browser itself refuses any outside request. It allows the page's `own`
 * files, and the inline `scripts`.
 */
export function contentPolicy(own: string, scripts: readonly string[] = []): string {
  const hashes = [FRAME_SCRIPT, ...scripts].map(
    (script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`,
  );
  const directives = [
    "default-src 'none'",
    // The worker evaluates cells, and Vega reads a CSV table with a function that it compiles.
    `script-src ${own} 'unsafe-eval' ${hashes.join(" ")}`,
    "worker-src blob:",
    `style-src ${own} 'unsafe-inline'`,
    `font-src ${own} data:`,
    `img-src ${own} data: blob:`,
  ];
  return `<meta http-equiv="Content-Security-Policy" content="${directives.join("; ")}">`;
}

export interface Page {
  /** Already escaped. */
  titleHtml: string;
  /** The way from the page to the top of the site: "" or "../". */
  top: string;
  body: string;
}

export function page({ titleHtml, top, body }: Page): string {
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${contentPolicy("'self' file:")}
<title>${titleHtml}</title>
<link rel="icon" href="${top}assets/icon.svg">
<link rel="stylesheet" href="${top}assets/katex/katex.min.css">
<link rel="stylesheet" href="${top}assets/site.css">
<link rel="stylesheet" href="${top}assets/notebook.css">
<link rel="stylesheet" href="${top}assets/live.css">
<script defer src="${top}assets/site.js"></script>
</head>
<body>
<header class="masthead">
<a class="brand" href="${top}index.html"><img src="${top}assets/icon.svg" alt="">queuebook</a>
<nav aria-label="Site">
<a href="${top}index.html">Notebooks</a>
<a href="${top}index.html#gallery">Gallery</a>
<a href="${top}claims.html">Claims</a>
<a href="${top}docs/index.html">Manual</a>
</nav>
</header>
${body}
<footer>Built from the executed notebooks by queuebook ${packageVersion()}.</footer>
</body>
</html>
`;
}

/** A path within the site as the value of an attribute. */
export function address(...segments: string[]): string {
  return escapeHtml(segments.map(encodeURIComponent).join("/"));
}

/** The text of sanitised HTML, still escaped. Of a formula, it keeps the visible characters once. */
export function withoutTags(html: string): string {
  return html.replace(/<math[^]*?<\/math>|<[^>]*>|\u200b/g, "").trim();
}
