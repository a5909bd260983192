import { expect, test } from "vitest";
import { scratchStudy } from "../cli/study.js";
import { queuebook } from "./stored.js";

const { root } = scratchStudy();
const each = (flag, values) =>
  values
    .split(" ")
    .map((value) => `${flag} ${value}`)
    .join(" ");
const EXECUTING = "01 02 -j 1 --jobs 1 --timeout 9";
const LIMITED = "--encoding gbk --timeout 9 --memory 900";

/** Every command, flag and choice of the release. */
const LINES = [
  "init folder",
  `run ${EXECUTING} -p a=1 --parameter b=2 --out folder ${each("--prefer", "twin notebook")}`,
  `check ${EXECUTING} --tolerance 1e-6`,
  "lab 01 --install-kernel",
  "figures 01 --out folder --id a,b --format svg,png,pdf --width 9cm --dpi 99 --greyscale --grayscale --force",
  "site 01 --out folder",
  `assign 01 --out folder --roster class.csv --secret word --id-column id ${LIMITED}`,
  `grade folder -j 1 --jobs 1 ${LIMITED}`,
  "staff calls.csv --service-time 4min --target 80% --within 20s --patience 3min --shrinkage 30% --max-occupancy 85%",
  `staff --interval 1h --open 8-18 --exclude 2024-12-24 --all-days ${each("--by", "weekday workweek all")}`,
  `staff --time a --date b --count c --duration d --day-first ${each("--duration-unit", "ms s min h")}`,
  `staff --month-first ${each("--decimal", "point comma")} --encoding gbk --out folder --force --seed 2`,
];

// The parser names the first word that it cannot take, and then runs nothing.
test.each(LINES)("queuebook %s is understood", async (line) => {
  const { printed } = await queuebook(`${line} --one-too-many`, root);
  expect(printed).toMatch(/^error: unknown option '--one-too-many'/);
});

test.each(["--version", "-V"])("queuebook %s prints the version", async (flag) => {
  expect((await queuebook(flag, root)).printed).toMatch(/^\d+\.\d+\.\d+/);
});
