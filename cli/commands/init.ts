import type { Command } from "commander";

export function register(program: Command): void {
  program
    .command("init")
    .description("make a working copy of the notebooks, overwriting nothing")
    .argument("<folder>", "where to put it")
    .option("--empty", "start a study of your own, with one short notebook")
    .action(async (folder: string, options: { empty?: boolean }) => {
      const { init } = await import("../study/init.js");
      init(folder, options);
    });
}
