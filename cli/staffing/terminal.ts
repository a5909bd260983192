/** Paragraphs and progress for a terminal. */
import { liveLines, printable } from "../../lib/notebook/live-lines.js";
import { barText } from "../../lib/support/bar-text.js";
import { textTable, type Grid } from "../../lib/support/text-table.js";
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

/** A heading, with points or a table under it. The terminal and the report show the same blocks. */
export interface Block {
  heading: string;
  grid?: Grid;
  points?: string[];
}

export function blockText({ heading, grid, points = [] }: Block): string {
  return [
    paragraph(heading),
    ...(grid ? [textTable(grid, { ruled: true, indent: "  " })] : []),
    ...points.map((point) => (grid ? paragraph(point, "  ") : paragraph(point, "  - ", "    "))),
  ].join("\n");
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
