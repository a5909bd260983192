import type { Command } from "commander";

export function register(program: Command): void {
  program
    .command("site")
    .description("build a static, offline site from the executed notebooks")
    .argument("[notebook...]", "a path, number or name (default: all)")
    .option("--out <folder>", "where to build it (default: site/ in the study)")
    .action(async (names: string[], options: { out?: string }) => {
      const { buildSite } = await import("../site/build.js");
      await buildSite(names, options.out);
    });
}
