import highlighter from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";

highlighter.registerLanguage("typescript", typescript);

/** TypeScript as escaped HTML, with highlight.js's class names. */
export function highlight(code: string): string {
  return highlighter.highlight(code, { language: "typescript" }).value;
}
