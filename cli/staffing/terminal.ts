/** Paragraphs, tables and progress for a terminal. */
import { liveLines, printable } from "../../lib/notebook/live-lines.js";
import { barText } from "../../lib/support/bar-text.js";
import type { OnProgress } from "../../lib/staffing/assessment.js";

const WIDTH = 88;
const LOG_INTERVAL_MS = 3000;

/** Wraps `text`. Control characters from a user's file become spaces. */
export function paragraph(text: string, first = "", rest = first): string {
  const lines = [first];
  for (const word of printable(text).split(/ +/)) {
    const line = lines[lines.length - 1];
    const fresh = lines.length === 1 && line === first;
    if (fresh || line.length + 1 + word.length <= WIDTH)
      lines[lines.length - 1] += fresh ? word : ` ${word}`;
    else lines.push(rest + word);
  }
  return lines.join("\n");
}

/** A heading and its points. */
export function section(heading: string, points: readonly string[]): string {
  return [paragraph(heading), ...points.map((point) => paragraph(point, "  - ", "    "))].join(
    "\n",
  );
}

/** Labels on the left and figures to the right. A heading may have several lines. */
export function textTable(headings: string[], rows: string[][]): string {
  const parts = headings.map((heading) => heading.split("\n"));
  const depth = Math.max(...parts.map((lines) => lines.length));
  const head = Array.from({ length: depth }, (_, i) =>
    parts.map((lines) => lines[i - depth + lines.length] ?? ""),
  );
  const widths = headings.map((_, column) =>
    Math.max(...[...head, ...rows].map((row) => row[column].length)),
  );
  const line = (row: string[]): string =>
    `  ${row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join("  ")}`.trimEnd();
  return [...head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** A bar on a terminal, and an occasional line in a log. Both go to standard error. */
export function progressDisplay(): { update: OnProgress; clear(): void } {
  const live = liveLines("stderr");
  let logged = Date.now();
  const update: OnProgress = (task, done, total) => {
    if (live) live.draw([`${barText(done, total)} ${task}`]);
    else if (Date.now() - logged >= LOG_INTERVAL_MS) {
      console.error(`[${done}/${total}] ${printable(task)}`);
      logged = Date.now();
    }
  };
  return { update, clear: () => live?.erase() };
}
