/** What a cell shows for its last value. */
import { type Summary, summaryOf, summaryText } from "../../support/summary.js";
import type { Bundle } from "../display.js";
import { htmlTable, htmlText } from "../html.js";
import { barsOutput, chartOutput, isChart } from "./pictures.js";
import { summaryByShape } from "./shapes.js";

/**
 * The output for a cell's last value, or undefined if it should be inspected as usual. It never
 * throws, cuts large things short, and is the same from run to run.
 */
export async function outputOf(value: unknown): Promise<Bundle | undefined> {
  if (typeof value !== "object" || value === null) return undefined;
  try {
    if (isChart(value)) return await chartOutput(value);
    const summary = summaryOf(value) ?? summaryByShape(value);
    if (summary === undefined) return undefined;
    const picture = summary.bars && (await barsOutput(summary.title, summary.bars));
    return { ...(picture ?? { "text/html": html(summary) }), "text/plain": summaryText(summary) };
  } catch {
    // A value of the user's own may throw when it is read, as a getter or a proxy can.
    return undefined;
  }
}

function html({ title, parts }: Summary): string {
  const blocks = parts.map((part) =>
    typeof part === "string" ? `<p>${htmlText(part)}</p>` : htmlTable(part),
  );
  return [...(title ? [`<p><strong>${htmlText(title)}</strong></p>`] : []), ...blocks].join("\n");
}
