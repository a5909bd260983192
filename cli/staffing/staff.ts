/** `queuebook staff`: from a file of arrivals to a report, a CSV and figures. */
import { join } from "node:path";
import { toCsv } from "../../lib/support/csv.js";
import { packageRoot } from "../../lib/node/package.js";
import { readArrivals } from "../../lib/node/arrivals/read-arrivals.js";
import { assessStaffing, type OnProgress, type Assessment } from "../../lib/staffing/assessment.js";
import { exportFigure } from "../../lib/node/export/export-figure.js";
import { readManifest, writeExport } from "../../lib/node/export/manifest.js";
import { withFlags } from "../with-flags.js";
import { staffFigures } from "./figures.js";
import { assumptions, reading, setting, verdict } from "./findings.js";
import { readingOptions, assessmentOptions, type StaffFlags } from "./flags.js";
import { dayTable, planCsv, summaryTable, weekTable } from "./tables.js";
import { paragraph, progressDisplay } from "./terminal.js";

const EXAMPLE =
  "No file was given, so this plans for an example: a month of Bay Area Bike Share trips, as if each ride needed a driver.";

async function writeResults(
  assessment: Assessment,
  { out, force = false }: StaffFlags,
  onProgress: OnProgress,
): Promise<string[]> {
  const { name, problems } = assessment.log;
  const origin = { source: name, parameters: assessment.options };
  const files = [{ path: "plan.csv", content: planCsv(assessment), origin }];
  // A list left by an earlier run must not outlive the rows it names.
  if (problems.length > 0 || readManifest(out)["bad-rows.csv"]) {
    const content = toCsv(
      ["line", "problem"],
      problems.map(({ line, message }) => [line, message]),
    );
    files.push({ path: "bad-rows.csv", content, origin });
  }
  const paths = writeExport(out, files, force);
  const figures = staffFigures(assessment);
  for (const [done, { id, caption, spec }] of figures.entries()) {
    onProgress("Drawing the figures", done, figures.length);
    const settings = { formats: ["svg", "png"], width: "183mm", dpi: 200, force } as const;
    const written = await exportFigure(spec, {
      id,
      caption,
      out: join(out, "figures"),
      ...settings,
    });
    paths.push(...written.filter((path) => path.endsWith(".png")));
  }
  return paths;
}

export async function staff(file: string | undefined, flags: StaffFlags): Promise<void> {
  const options = assessmentOptions(flags);
  // Refuses a folder that cannot be used before the work is done, not after.
  readManifest(flags.out);
  const progress = progressDisplay();
  const show = (...blocks: string[]): void => {
    progress.clear();
    for (const block of blocks) console.log(`${block}\n`);
  };
  try {
    if (file === undefined) show(paragraph(EXAMPLE));
    progress.update("Reading the file", 0, 1);
    const path = file ?? join(packageRoot(), "data", "inputs", "bike-trips.csv");
    const log = withFlags(() => readArrivals(path, readingOptions(flags)));
    show(reading(log));
    const assessment = withFlags(() => assessStaffing(log, options, progress.update));
    show(setting(assessment), dayTable(assessment));
    if (assessment.groups.length > 1) show(weekTable(assessment));
    show(summaryTable(assessment), assumptions(assessment), verdict(assessment));
    const paths = await writeResults(assessment, flags, progress.update);
    progress.clear();
    console.log(["Wrote", ...paths].join("\n  "));
  } finally {
    progress.clear();
  }
}
