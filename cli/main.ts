import { readdirSync } from "node:fs";
import { Command } from "commander";
import { messageOf } from "../lib/numerics/checks.js";
import { packageVersion } from "../lib/data/package.js";

const program = new Command("queuebook")
  .description("Executable notebooks on queues and Markov chains.")
  .version(packageVersion())
  .showSuggestionAfterError();

for (const file of readdirSync(new URL("commands", import.meta.url))) {
  if (!file.endsWith(".js")) continue;
  const command = (await import(`./commands/${file}`)) as { register(program: Command): void };
  command.register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
