/** `queuebook staff`: from a file of arrivals to a report, a CSV and figures. */
import { join } from "node:path";
import { toCsv } from "../../lib/support/csv.js";
import { packageRoot } from "../../lib/node/package.js";
import { readArrivals } from "../../lib/node/arrivals/read-arrivals.js";
import { assessStaffing, type OnProgress, type Assessment } from "../../lib/staffing/assessment.js";
import { figureFiles } from "../../lib/node/export/files.js";
import { readManifest, writeExport, type ExportedFile } from "../../lib/node/export/manifest.js";
import { readSettings } from "../../lib/node/export/settings.js";
import { withFlags } from "../with-flags.js";
import { planCsv, shiftsCsv } from "./csv.js";
import { staffFigures } from "./figures.js";
import { assumptions, reading, setting } from "./findings.js";
import { readingOptions, assessmentOptions, type StaffFlags } from "./flags.js";
import { busiest } from "./outcomes.js";
import { reportHtml, type DrawnFigure } from "./report.js";
import { comparisonTable, dayTable, shiftTable, summaryTable, weekTable } from "./tables.js";
import { blockText, paragraph, progressDisplay, type Block } from "./terminal.js";
import { shiftVerdict, verdict } from "./verdict.js";

const EXAMPLE =
  "No file was given, so this plans for an example: a month of Bay Area Bike Share trips, as if each ride needed a driver.";

async function drawFigures(
  assessment: Assessment,
  onProgress: OnProgress,
): Promise<{ files: ExportedFile[]; drawn: Record<string, DrawnFigure> }> {
  const settings = readSettings({ formats: ["svg", "png"], width: "183mm", dpi: 200 });
  const figures = staffFigures(assessment);
  const all: ExportedFile[] = [];
  const drawn: Record<string, DrawnFigure> = {};
  for (const [done, figure] of figures.entries()) {
    onProgress("Drawing the figures", done, figures.length);
    const { files, warnings } = await figureFiles(figure, settings);
    for (const warning of warnings) console.warn(warning);
    const svg = files.find(({ path }) => path.endsWith(".svg"))?.content ?? "";
    drawn[figure.id] = { caption: figure.caption, svg };
    all.push(...files);
  }
  return { files: all, drawn };
}

async function writeResults(
  assessment: Assessment,
  { out, force = false }: StaffFlags,
  onProgress: OnProgress,
): Promise<string[]> {
  const { name, problems } = assessment.log;
  const { files: figures, drawn } = await drawFigures(assessment, onProgress);
  const contents = new Map([
    ["report.html", reportHtml(assessment, drawn)],
    ["plan.csv", planCsv(assessment)],
  ]);
  // A list left by an earlier run must not outlive the rows it names.
  const earlier = readManifest(out);
  if (assessment.options.shifts || earlier["shifts.csv"])
    contents.set("shifts.csv", shiftsCsv(assessment));
  if (problems.length > 0 || earlier["bad-rows.csv"]) {
    const rows = problems.map(({ line, message }) => [line, message]);
    contents.set("bad-rows.csv", toCsv(["line", "problem"], rows));
  }
  const origin = { source: name, parameters: assessment.options };
  const files = [...contents].map(([path, content]) => ({ path, content, origin }));
  return [
    ...writeExport(out, files, force),
    ...writeExport(join(out, "figures"), figures, force).filter((path) => path.endsWith(".png")),
  ];
}

export async function staff(file: string | undefined, flags: StaffFlags): Promise<void> {
  const options = assessmentOptions(flags);
  // Refuses a folder that cannot be used before the work is done, not after.
  readManifest(flags.out);
  const progress = progressDisplay();
  const show = (...blocks: Block[]): void => {
    progress.clear();
    for (const block of blocks) console.log(`${blockText(block)}\n`);
  };
  try {
    if (file === undefined) console.log(`${paragraph(EXAMPLE)}\n`);
    progress.update("Reading the file", 0, 1);
    const path = file ?? join(packageRoot(), "data", "inputs", "bike-trips.csv");
    const log = withFlags(() => readArrivals(path, readingOptions(flags)));
    show(reading(log));
    const assessment = await withFlags(() => assessStaffing(log, options, progress.update));
    show(setting(assessment), dayTable(assessment));
    if (assessment.groups.length > 1) show(weekTable(assessment));
    show(summaryTable(assessment), assumptions(assessment), verdict(assessment));
    if (options.shifts) show(...shiftVerdict(assessment), shiftTable(busiest(assessment.groups)));
    show(comparisonTable(assessment));
    const paths = await withFlags(() => writeResults(assessment, flags, progress.update));
    progress.clear();
    console.log(["Wrote", ...paths].join("\n  "));
  } finally {
    progress.clear();
  }
}
