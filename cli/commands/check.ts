import type { Command } from "commander";
import type { CheckOptions } from "../notebooks/check.js";
import { executing, positiveNumber } from "../options.js";

export function register(program: Command): void {
  executing(program.command("check"))
    .description("rerun notebooks and compare with the stored results, changing nothing")
    .option("--tolerance <number>", "the relative difference allowed", positiveNumber, 1e-9)
    .action(async (names: string[], options: CheckOptions) => {
      const { check } = await import("../notebooks/check.js");
      await check(names, options);
    });
}
