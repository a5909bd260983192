/** report.html: one file for a manager, with no script and nothing to fetch. */
import type { Assessment } from "../../lib/staffing/assessment.js";
import { figures, percent } from "../../lib/staffing/wording.js";
import { escapeHtml } from "../../lib/support/html.js";
import { counted } from "../../lib/support/number-text.js";
import type { Grid } from "../../lib/support/text-table.js";
import { assumptions, reading, setting } from "./findings.js";
import { outcomes } from "./outcomes.js";
import { comparisonTable, dayTable, level, shiftTable, summaryTable, weekTable } from "./tables.js";
import type { Block } from "./terminal.js";
import { shiftVerdict, verdict } from "./verdict.js";

export interface DrawnFigure {
  caption: string;
  svg: string | Uint8Array;
}

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h1 { margin-bottom: 0; }
h2 { margin-top: 2.5rem; border-bottom: 2px solid #1c2430; }
h3 { font-size: 1rem; margin: 1.5rem 0 0.4rem; }
h2, h3 { break-after: avoid; }
li { margin: 0.3rem 0; }
code { font-size: 0.9em; white-space: nowrap; }
.goal { font-size: 1.15rem; margin: 0.3rem 0; }
.note, figcaption, dt { color: #525c6b; font-size: 0.9rem; }
dl { display: flex; flex-wrap: wrap; gap: 0.75rem; margin: 1.25rem 0; }
dl div { flex: 1 1 8rem; padding: 0.6rem 0.9rem; background: #f1f4f8; border-radius: 6px; display: flex; flex-direction: column-reverse; justify-content: flex-end; }
dd { margin: 0; font-size: 1.7rem; font-weight: 600; }
.short { color: #a3260f; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.15rem 0.65rem; text-align: right; white-space: pre; }
tr > :first-child { text-align: left; }
thead th { vertical-align: bottom; border-bottom: 1px solid #1c2430; }
tbody tr:nth-child(even) { background: #f1f4f8; }
.rosters { display: flex; flex-wrap: wrap; gap: 0 2.5rem; }
.rosters section { max-width: 100%; }
figure { margin: 1.5rem 0; }
figure, .rosters section { break-inside: avoid; }
img { width: 100%; }
@media print { body { margin: 0; font-size: 12px; } .scroll { overflow: visible; } }
`;

/** Flags are kept on one line. */
const prose = (text: string): string =>
  escapeHtml(text).replace(/(?<=[ (])--[a-z]+(-[a-z]+)*/g, "<code>$&</code>");

function tableHtml({ headings, rows }: Grid): string {
  const head = headings.map((text) => `<th scope="col">${escapeHtml(text)}</th>`).join("");
  const body = rows.map(
    (row) => `<tr>${row.map((cell) => `<td>${escapeHtml(cell)}</td>`).join("")}</tr>`,
  );
  return `<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>\n${body.join("\n")}\n</tbody></table></div>`;
}

function blockHtml({ heading, grid, points = [] }: Block, tag = "h3"): string {
  const content = grid
    ? tableHtml(grid) + points.map((point) => `<p class="note">${prose(point)}</p>`).join("")
    : `<ul>${points.map((point) => `<li>${prose(point)}</li>`).join("\n")}</ul>`;
  return `<section><${tag}>${escapeHtml(heading)}</${tag}>\n${content}</section>`;
}

function figureHtml({ caption, svg }: DrawnFigure): string {
  const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
  const text = escapeHtml(caption);
  return `<figure><img src="${source}" alt="${text}"><figcaption>${text}</figcaption></figure>`;
}

/** The few figures that a manager reads first. They are for the plan that was asked for. */
function headlines(assessment: Assessment): string {
  const { goal, shareOfDays } = assessment.options;
  const all = outcomes(assessment);
  const plan = all[shareOfDays === undefined ? 1 : 2];
  const { paidHours } = all[all.length - 1];
  const whose =
    shareOfDays === undefined ? "the plan" : `the plan for ${percent(shareOfDays)} of days`;
  const tile = (value: string, label: string, short = false): string =>
    `<div><dt>${label}</dt><dd${short ? ' class="short"' : ""}>${value}</dd></div>`;
  const short = plan.replayed !== null && plan.replayed < goal.target;
  return `<dl>${[
    tile(figures(plan.staffHours, 1), "staff hours a day"),
    goal.shrinkage
      ? tile(figures(plan.rosteredHours, 1), "rostered hours a day, with shrinkage")
      : "",
    paidHours ? tile(figures(paidHours, 1), "paid hours a day, in shifts") : "",
    tile(level(plan.promised), `served in time, as ${whose} promises`),
    plan.replayed === null
      ? tile("Untried", "on real days: there are too few")
      : tile(
          level(plan.replayed),
          `served in time on ${counted(plan.days.length, "real day")}${short ? ": below the target" : ""}`,
          short,
        ),
  ].join("")}</dl>`;
}

export function reportHtml(assessment: Assessment, drawn: Record<string, DrawnFigure>): string {
  const { log, groups, options } = assessment;
  const days = groups.flatMap(({ group }) => group.days).sort((a, b) => a.number - b.number);
  const dates =
    log.calendar === "dates" ? `, ${days[0].label} to ${days[days.length - 1].label}` : "";
  const goal = setting(assessment);
  const rosters = groups.map((group) => blockHtml(shiftTable(group))).join("\n");
  const body = [
    "<h1>Staffing plan</h1>",
    `<p class="goal">${escapeHtml(goal.heading)}.</p>`,
    `<p class="note">From ${escapeHtml(log.name)}: ${counted(days.length, "day")}${dates}. Check <a href="#read">what was read and assumed</a> before you act on it.</p>`,
    headlines(assessment),
    blockHtml(comparisonTable(assessment)),
    blockHtml(verdict(assessment)),
    "<h2>The plan</h2>",
    blockHtml(summaryTable(assessment)),
    figureHtml(drawn.staff),
    groups.length > 1 ? blockHtml(weekTable(assessment)) : "",
    blockHtml(dayTable(assessment)),
    ...shiftVerdict(assessment).map((block) => blockHtml(block, "h2")),
    options.shifts ? `<div class="rosters">${rosters}</div>` : "",
    '<h2 id="read">What was read and assumed</h2>',
    blockHtml(reading(log)),
    blockHtml({ ...goal, heading: "Waiting, days and hours" }),
    blockHtml(assumptions(assessment)),
    figureHtml(drawn.demand),
    figureHtml(drawn["service-level"]),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Staffing plan: ${escapeHtml(log.name)}</title>
<style>${STYLE}</style>
</head>
<body>
${body.join("\n")}
</body>
</html>
`;
}
