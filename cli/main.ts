import { Command } from "commander";
import { packageVersion } from "../lib/node/package.js";
import { messageOf } from "../lib/support/checks.js";
import * as check from "./commands/check.js";
import * as coursework from "./commands/coursework.js";
import * as figures from "./commands/figures.js";
import * as init from "./commands/init.js";
import * as lab from "./commands/lab.js";
import * as report from "./commands/report.js";
import * as run from "./commands/run.js";
import * as site from "./commands/site.js";
import * as staff from "./commands/staff.js";

const program = new Command("queuebook")
  .description("Executable notebooks on queues and Markov chains.")
  .version(packageVersion())
  .showSuggestionAfterError();

// Each command loads what it needs only when it runs, so that --help is quick.
for (const command of [init, run, check, lab, figures, report, site, coursework, staff]) {
  command.register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
