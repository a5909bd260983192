import type { Command } from "commander";

export function register(program: Command): void {
  program
    .command("init")
    .description("make a working copy of the notebooks, overwriting nothing")
    .argument("<folder>", "where to put it")
    .action(async (folder: string) => {
      const { init } = await import("../study/init.js");
      init(folder);
    });
}
