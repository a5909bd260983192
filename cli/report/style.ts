/** A report's look, on a screen and on paper. */
export const STYLE = `
@page { margin: 20mm 18mm; @bottom-center { content: counter(page); font: 9pt sans-serif; color: #5b6670; } }
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; color: #1d2329; background: white;
  font: 1.05rem/1.5 Charter, "Bitstream Charter", Cambria, Georgia, "Liberation Serif", serif; overflow-wrap: break-word; }
h1, h2, h3, h4, .output table, .queuebook-caption, .queuebook-claim, footer {
  font-family: system-ui, "Segoe UI", "Liberation Sans", sans-serif; }
h1, h2, h3, h4 { line-height: 1.2; break-after: avoid; }
h2 { margin-top: 1.8em; }
a { color: #0b5a8a; }
img { max-width: 100%; }
pre, code { font-family: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
code { font-size: 0.82em; }
pre { margin: 0.7em 0; padding: 0.5em 0.8em; font-size: 0.74em; line-height: 1.45; white-space: pre-wrap; }
pre code { font: inherit; }
.code, .prose pre { background: #f5f7f9; border: 1px solid #dfe3e7; border-radius: 4px; }
pre.output, blockquote { margin-left: 0; padding-left: 0.8em; border-left: 3px solid #dfe3e7; }
pre.stderr { border-left-color: #d55e00; }
.hljs-keyword, .hljs-literal { color: #8a2f8f; }
.hljs-string, .hljs-regexp { color: #00694d; }
.hljs-number { color: #a34700; }
.hljs-comment { color: #5b6670; font-style: italic; }
.hljs-subst { color: #1d2329; }
div.output { margin: 0.7em 0; }
table { margin: 1em auto; border-collapse: collapse; font-size: 0.82em; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25em 0.7em; text-align: left; vertical-align: top; }
thead th { border-block: 1px solid; vertical-align: bottom; }
tbody { border-bottom: 1px solid; }
caption { padding-bottom: 0.4em; }
figure { margin: 1.4em 0 0; text-align: center; break-after: avoid; }
.queuebook-caption { margin: 0 0 1.6em; }
.queuebook-caption, .queuebook-claim { font-size: 0.85em; }
figure, tr, .queuebook-caption, .queuebook-claim, .katex-display, table:not(:has(tr:nth-child(20))) { break-inside: avoid; }
.katex { font-size: 1.08em; }
footer { margin-top: 3em; color: #5b6670; font-size: 0.75em; }
@media screen { div.output, .katex-display { overflow: auto hidden; } }
@media print { body { max-width: none; margin: 0; padding: 0; font-size: 10.5pt; } figure img { max-height: 200mm; } }
`;
