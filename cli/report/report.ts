/** `queuebook report`: one file from an executed notebook, without running it. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { writeAtomic } from "../../lib/node/files.js";
import { quote } from "../../lib/support/checks.js";
import { readNotebook } from "../notebooks/format.js";
import { findNotebook, shown } from "../notebooks/locate.js";
import { readSource } from "../notebooks/source.js";
import { reportPage } from "./page.js";
import { findBrowser, printPage } from "./print.js";
import { isSealed, sealed } from "./seal.js";

export interface ReportOptions {
  out: string;
  code: boolean;
  browser?: string;
  force?: boolean;
}

function checkTarget({ out, force }: ReportOptions): void {
  const found = statSync(out, { throwIfNoEntry: false });
  if (found && !found.isFile()) throw new Error(`${out} is a folder; --out must name a file.`);
  if (!found || force || isSealed(readFileSync(out))) return;
  throw new Error(
    `${out} has been edited, or was not written by queuebook, so it was kept. Choose another name, or use --force to replace it.`,
  );
}

export async function writeReport(name: string, options: ReportOptions): Promise<void> {
  const { out, code } = options;
  const extension = extname(out).toLowerCase();
  if (![".html", ".htm", ".pdf"].includes(extension))
    throw new Error(`--out is ${quote(out)}; it must end in .html or .pdf.`);
  checkTarget(options);
  const files = findNotebook(name, { orBundled: true });
  const notebook = existsSync(files.path) ? readNotebook(files.path) : undefined;
  const programs = (notebook?.cells ?? []).filter(
    ({ cell_type, source }) => cell_type === "code" && source.trim() !== "",
  );
  const waiting = programs.filter(
    ({ execution_count, outputs }) => !execution_count && !outputs?.length,
  );
  const advice = `Use "queuebook run ${files.name}".`;
  if (!notebook || (waiting.length > 0 && waiting.length === programs.length))
    throw new Error(`${files.name} has not been run, so it has no results to report. ${advice}`);
  if (waiting.length > 0 || readSource(files, "twin").edited)
    console.warn(
      `warning: ${files.name} has changed since it was run, so its results may be out of date. ${advice}`,
    );
  const browser = extension === ".pdf" ? findBrowser(options.browser) : undefined;
  const page = await reportPage(files.name, notebook, code);
  const content = browser ? await printPage(page, browser, out) : Buffer.from(page);
  // Printing takes a while, in which someone may have saved the file.
  checkTarget(options);
  writeAtomic(out, sealed(content));
  console.log(`Wrote ${shown(out)}.`);
}
