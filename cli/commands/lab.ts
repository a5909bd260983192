import type { Command } from "commander";

export function register(program: Command): void {
  program
    .command("lab")
    .description("open the notebooks in Jupyter, or without it in a browser")
    .usage("[options] [notebook] [-- Jupyter's own options]")
    .argument("[notebook...]", "a path, number or name to open at once")
    .option("--install-kernel", "only register the kernel, for VS Code or a Jupyter that you start")
    .action(async (words: string[], options: { installKernel?: boolean }) => {
      const { installKernel, lab } = await import("../study/lab.js");
      if (options.installKernel) return installKernel();
      const named = words.length > 0 && !words[0].startsWith("-") ? 1 : 0;
      await lab(words.slice(0, named), words.slice(named));
    });
}
