import { Option, type Command } from "commander";
import type { RunOptions } from "../notebooks/run.js";
import { executing } from "../options.js";

export function register(program: Command): void {
  executing(program.command("run"))
    .description("run notebooks, and write their figures, data and claims")
    .option(
      "-p, --parameter <name=value>",
      "change a parameter, leaving the stored results alone (repeatable)",
      (assignment: string, earlier: string[] = []) => [...earlier, assignment],
    )
    .option("--out <folder>", "write the results here (default with -p: a folder under runs/)")
    .addOption(
      new Option(
        "--prefer <side>",
        "the side to keep if a notebook and its twin both changed",
      ).choices(["twin", "notebook"]),
    )
    .action(async (names: string[], options: RunOptions) => {
      const { run } = await import("../notebooks/run.js");
      await run(names, options);
    });
}
