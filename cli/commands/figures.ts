import { Option, type Command } from "commander";
import type { FiguresOptions } from "../figures/export.js";
import { wholeNumber } from "../options.js";

/** Reads an option that may be repeated, and may list several values with commas. */
function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}

export function register(program: Command): void {
  program
    .command("figures")
    .description("export the figures and tables of executed notebooks for print")
    .argument("[notebook...]", "a path, number or name (default: all)")
    .requiredOption("--out <folder>", "write the files here, in a folder for each notebook")
    .option("--id <ids>", "only these figures and tables, such as fig-04,fig-05a", list)
    .option("--format <formats>", "any of svg,png,pdf (default: all three)", list)
    .option("--width <length>", "in mm, cm or in; the text keeps its size", "89mm")
    .option("--font <font>", "sans, serif (as in LaTeX), or a .ttf or .otf file", "sans")
    .option("--font-size <points>", "the size of the text", "7")
    .option("--dpi <number>", "the resolution of a PNG", wholeNumber, 600)
    .option("--greyscale", "print in shades of grey")
    .addOption(new Option("--grayscale").implies({ greyscale: true }).hideHelp())
    .option("--force", "replace files even if they have been edited since the last export")
    .action(async (names: string[], options: FiguresOptions) => {
      const { exportFigures } = await import("../figures/export.js");
      await exportFigures(names, options);
    });
}
