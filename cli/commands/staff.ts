import { Option, type Command } from "commander";
import { wholeNumber } from "../options.js";
import type { StaffFlags } from "../staffing/flags.js";

const EXAMPLES = `
Examples:
  queuebook staff
  queuebook staff calls.csv --service-time 4min --target 80% --within 20s
  queuebook staff calls.csv --patience 3min --shrinkage 30% --max-occupancy 85% --out plan
  queuebook staff calls.xlsx --where "Queue=Sales" --time-zone Europe/London --shifts 8h,4h`;

export function register(program: Command): void {
  const choice = (flags: string, description: string, choices: string[]): Option =>
    new Option(flags, description).choices(choices);
  program
    .command("staff")
    .description("work out how many staff are needed and when, from a file of arrivals")
    .argument("[file]", "a row for each arrival, or counts by interval (default: the bike trips)")
    .optionsGroup("The goal:")
    .option("--service-time <time>", "mean time with one customer (default: from the file)")
    .option("--target <share>", "the share to be served in time, in every interval", "80%")
    .option("--within <time>", "the longest wait that is in time", "20s")
    .option("--patience <time>", "mean time before one who waits gives up (default: never)")
    .option("--shrinkage <share>", "the share of paid time lost to breaks and absence")
    .option("--max-occupancy <share>", "the most of their time that staff may be busy")
    .option(
      "--share-of-days <share>",
      "also plan to meet the target on this share of days, and roster that plan",
    )
    .optionsGroup("Shifts:")
    .option("--shifts <lengths>", "cover the plan with shifts of these lengths, as 8h,4h")
    .option("--shift-starts <times>", "when shifts may start, as 06:00,14:00 or 07:00-12:00")
    .option("--unpaid-break <time>", "an unpaid break near the middle of each long shift")
    .option("--break-after <time>", "only longer shifts have the break (default: 6h)")
    .optionsGroup("Days and hours:")
    .option("--interval <time>", "how often staffing may change (default: 30min)")
    .addOption(
      choice("--by <days>", "which days get their own plan", ["weekday", "workweek", "all"]),
    )
    .option("--open <hours>", "opening hours, as 08:00-18:00 (default: from the arrivals)")
    .option(
      "--exclude <dates>",
      "days to leave out, as 2024-12-24,2024-12-31",
      (dates: string, earlier: string[] = []) => [
        ...earlier,
        ...dates.split(",").map((date) => date.trim()),
      ],
    )
    .option("--all-days", "keep very quiet days, which are otherwise taken for holidays")
    .optionsGroup("Reading the file:")
    .option("--sheet <name>", "the sheet of a workbook")
    .option(
      "--where <condition>",
      'the rows to keep, as "Queue=Sales,Support" or "Type!=Outbound"; may be repeated',
      (condition: string, earlier: string[] = []) => [...earlier, condition],
    )
    .option("--time <column>", "the column of arrival times, or of intervals")
    .addOption(
      choice("--time-marks <edge>", "which end of its interval a time is", ["start", "end"]),
    )
    .option("--time-zone <zone>", "the zone to plan in, such as Europe/London")
    .option("--file-time-zone <zone>", "the zone of times that name none, if it is another")
    .option("--date <column>", "the column of dates, if they are apart from the times")
    .option("--count <column>", 'the column of counts, a sum as "Answered+Abandoned", or none')
    .option("--duration <column>", 'the column of service times, "Talk+Wrap", "Left-Seen", or none')
    .option("--duration-per <column>", "the counts to divide it by, if it is a total; or none")
    .addOption(choice("--duration-unit <unit>", "the unit of that column", ["ms", "s", "min", "h"]))
    .addOption(new Option("--day-first", "01/02/2024 is 1 February").conflicts("monthFirst"))
    .option("--month-first", "01/02/2024 is 2 January")
    .addOption(choice("--decimal <mark>", "the decimal mark", ["point", "comma"]))
    .option("--encoding <name>", "the file's code page, such as windows-1251")
    .optionsGroup("Output:")
    .option("--out <folder>", "where to write the report, the CSV and the figures", "staffing-plan")
    .option("--force", "replace files there even if they have been edited")
    .option("--seed <number>", "for the simulations and the replay", wholeNumber, 1)
    .addHelpText("after", EXAMPLES)
    .action(async (file: string | undefined, flags: StaffFlags) => {
      const { staff } = await import("../staffing/staff.js");
      await staff(file, flags);
    });
}
