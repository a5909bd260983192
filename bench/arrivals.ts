import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  estimateDemand,
  exponential,
  fitServiceTimes,
  randomStream,
  readArrivals,
} from "queuebook";
import { python } from "./peer.js";
import { agree, type Benchmark, brief, line, target, timed } from "./report.js";
import { inScratchFolder } from "./scratch.js";

const MILLION = 1_000_000;
const DAYS = 364;
const ROWS_A_WRITE = 100_000;

/** What both readers must find. */
interface Summary {
  arrivals: number;
  meanService: number;
}

/** A year of calls in no order, from 08:00 to 20:00 and busiest at 14:00. */
function writeLog(path: string, rows: number): void {
  const stream = randomStream(1);
  const service = exponential({ mean: 240 });
  const row = (): string => {
    const hours = 24 * Math.floor(DAYS * stream.next()) + 8 + 6 * (stream.next() + stream.next());
    const stamp = new Date(Date.UTC(2024, 0, 1) + 3_600_000 * hours).toISOString().slice(0, 19);
    return `${stamp},${Math.ceil(service.sample(stream))},Sales\n`;
  };
  writeFileSync(path, "arrival,duration_s,queue\n");
  for (let written = 0; written < rows; written += ROWS_A_WRITE) {
    appendFileSync(path, Array.from({ length: ROWS_A_WRITE }, row).join(""));
  }
}

function readAndFit(path: string): Summary {
  const log = readArrivals(path);
  const counts = estimateDemand(log).groups.flatMap(({ days, intervals }) =>
    intervals.map(({ start, end, arrivalRate }) => arrivalRate * (end - start) * days.length),
  );
  return {
    arrivals: counts.reduce((a, b) => a + b),
    meanService: fitServiceTimes(log)?.mean ?? NaN,
  };
}

function measure(folder: string): void {
  const path = join(folder, "calls.csv");
  writeLog(path, MILLION);
  const small = timed(() => readAndFit(path), 2);
  target("a million arrivals", small.seconds, { atMost: 5, unit: "s" });
  const peer = python<Summary & { seconds: number }>("csv", "arrivals.py", { path });
  if (peer !== undefined) {
    line("Python's csv and datetime, counting only", `${brief(peer.seconds)} s`);
    line("Python's time over ours", `${brief(peer.seconds / small.seconds)} ×`);
    agree("difference in the mean service time", small.result.meanService - peer.meanService, 1e-9);
  }
  writeLog(path, 10 * MILLION);
  const large = timed(() => readAndFit(path), 1);
  line(
    "ten million",
    `${brief(large.seconds)} s, in ${brief(process.resourceUsage().maxRSS / 1e6)} GB`,
  );
  target("time for ten million over one million", large.seconds / small.seconds, {
    atMost: 12,
  });
  agree("arrivals that the rates do not account for", large.result.arrivals - 10 * MILLION, 0.5);
}

export const benchmark: Benchmark = {
  title: "reading a log of arrivals, and fitting its demand and service times",
  run: () => inScratchFolder(measure),
};
