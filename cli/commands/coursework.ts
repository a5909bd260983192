import type { Command } from "commander";
import type { AssignOptions } from "../coursework/assign.js";
import type { GradeOptions } from "../coursework/grade.js";
import { positiveNumber, wholeNumber } from "../options.js";
import { defaultJobs } from "../pool.js";

function limited(command: Command): Command {
  return command
    .option("--timeout <seconds>", "the time limit for each cell", positiveNumber, 30)
    .option("--memory <megabytes>", "the memory limit for each kernel", wholeNumber, 1500);
}

export function register(program: Command): void {
  const assign = program
    .command("assign")
    .description("write the students' copies of a notebook's exercises, and an answer key")
    .argument("<notebook>", "a path, number or name")
    .requiredOption("--out <folder>", "the assignment's folder")
    .option("--roster <file>", "a .csv or .xlsx file of students, who each get their own numbers")
    .option("--secret <text>", "decides those numbers (default: a random one, kept in the key)")
    .option("--id-column <heading>", "the roster's column of ids, if it is not found")
    .option("--encoding <name>", "the roster's code page, such as windows-1250");
  limited(assign).action(async (notebook: string, options: AssignOptions) => {
    await (await import("../coursework/assign.js")).assign(notebook, options);
  });

  const grade = program
    .command("grade")
    .description("mark the notebooks in an assignment's submitted folder, by running their code")
    .argument("<folder>", 'the folder that "assign" wrote')
    .option("-j, --jobs <number>", "submissions to run side by side", wholeNumber, defaultJobs())
    .option("--column <heading>", "the platform's column that upload.csv fills (remembered)")
    .option("--out-of <points>", "scale upload.csv's marks to this (remembered)", positiveNumber)
    .option("--retry", "run again the submissions that met a time or memory limit")
    .option("--encoding <name>", "the code page that the gradebook was saved in");
  limited(grade)
    .addHelpText(
      "after",
      "\nStudents' code runs with your rights. docs/how-to/teachers.md shows how to contain it.",
    )
    .action(async (folder: string, options: GradeOptions) => {
      await (await import("../coursework/grade.js")).grade(folder, options);
    });
}
