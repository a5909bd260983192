import type { Command } from "commander";
import type { ReportOptions } from "../report/report.js";

export function register(program: Command): void {
  program
    .command("report")
    .description("write an executed notebook as one file, to send or to print")
    .argument("<notebook>", "a path, number or name")
    .requiredOption("--out <file>", "a name that ends in .html or .pdf")
    .option("--no-code", "leave out the code, except the parameters")
    .option(
      "--browser <path>",
      "the Chrome, Chromium or Edge that prints a PDF (default: find one)",
    )
    .option("--force", "replace the file even if it has been edited")
    .action(async (name: string, options: ReportOptions) => {
      const { writeReport } = await import("../report/report.js");
      await writeReport(name, options);
    });
}
