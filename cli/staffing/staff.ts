/** `queuebook staff`: from a file of arrivals to a report, a CSV and figures. */
import { join } from "node:path";
import { toCsv } from "../../lib/support/csv.js";
import { packageRoot } from "../../lib/node/package.js";
import { readArrivals } from "../../lib/node/arrivals/read-arrivals.js";
import { studyStaffing, type OnProgress, type Study } from "../../lib/staffing/assessment.js";
import { exportFigure } from "../../lib/node/export/export-figure.js";
import { readManifest, writeExport } from "../../lib/node/export/manifest.js";
import { staffFigures } from "./figures.js";
import { assumptions, reading, setting, verdict } from "./findings.js";
import { readingOptions, studyOptions, type StaffFlags } from "./flags.js";
import { dayTable, planCsv, summaryTable, weekTable } from "./tables.js";
import { paragraph, progressDisplay } from "./terminal.js";

const EXAMPLE =
  "No file was given, so this plans for an example: a month of Bay Area Bike Share trips, as if each ride needed a driver.";

async function writeResults(
  study: Study,
  { out, force = false }: StaffFlags,
  onProgress: OnProgress,
): Promise<string[]> {
  const { name, problems } = study.log;
  const origin = { source: name, parameters: study.options };
  const files = [{ path: "plan.csv", content: planCsv(study), origin }];
  // A list left by an earlier run must not outlive the rows it names.
  if (problems.length > 0 || readManifest(out)["bad-rows.csv"]) {
    const content = toCsv(
      ["line", "problem"],
      problems.map(({ line, message }) => [line, message]),
    );
    files.push({ path: "bad-rows.csv", content, origin });
  }
  const paths = writeExport(out, files, force);
  const figures = staffFigures(study);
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
  const options = studyOptions(flags);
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
    const log = readArrivals(
      file ?? join(packageRoot(), "data", "inputs", "bike-trips.csv"),
      readingOptions(flags),
    );
    show(reading(log));
    const study = studyStaffing(log, options, progress.update);
    show(setting(study), dayTable(study));
    if (study.groups.length > 1) show(weekTable(study));
    show(summaryTable(study), assumptions(study), verdict(study));
    const paths = await writeResults(study, flags, progress.update);
    progress.clear();
    console.log(["Wrote", ...paths].join("\n  "));
  } finally {
    progress.clear();
  }
}
