import { InvalidArgumentError, type Command } from "commander";
import { defaultJobs } from "./pool.js";

/** Reads the value of an option that must be a number above 0. */
export function positiveNumber(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number above 0.");
}

/** Reads the value of an option that must be a whole number, 1 or more. */
export function wholeNumber(text: string): number {
  if (Number.isSafeInteger(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, 1 or more.");
}

/** Adds the argument and options of a command that executes notebooks. */
export function executing(command: Command): Command {
  return command
    .argument("[notebook...]", "a path, number or name (default: all)")
    .option("-j, --jobs <number>", "notebooks to run side by side", wholeNumber, defaultJobs())
    .option("--timeout <seconds>", "the time limit for each cell", positiveNumber, 300);
}
