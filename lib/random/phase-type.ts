/** The time until a small continuous-time Markov chain leaves its phases. */
import { LeakySystem } from "../numerics/elimination/solve.js";
import { ratesOfRows } from "../numerics/sparse.js";
import { sum } from "../numerics/sum.js";
import {
  checkFinite,
  checkNonNegative,
  checkOptions,
  checkWholeUpTo,
  quote,
} from "../support/checks.js";
import { roundSignificant } from "../support/rounding.js";
import { checkNonNegativeList, countUpTo } from "./discrete.js";
import { checkSumsToOne, SUM_TOLERANCE, thresholdsOf } from "./mixture.js";
import { phaseTails } from "./phase-tails.js";
import type { RandomVariable } from "./variable.js";

const MOST_PHASES = 100;

/** A row that falls short of 0 by less than this share of its diagonal has only been rounded. */
const ROUNDING = 1e-14;

/** The rates from phase i to each other phase, and last the rate at which the time ends there. */
function checkRow(row: unknown, i: number, phases: number): number[] {
  if (!Array.isArray(row) || row.length !== phases) {
    throw new TypeError(
      `generator[${i}] is ${quote(row)}; it must list a rate for each phase, ${phases} in all.`,
    );
  }
  const leaving = -checkFinite(`generator[${i}][${i}]`, row[i]);
  const rates = Array.from(row, (rate, j) =>
    j === i ? 0 : checkNonNegative(`generator[${i}][${j}]`, rate),
  );
  const exit = leaving - sum(rates);
  if (exit >= -SUM_TOLERANCE * leaving) return [...rates, exit > ROUNDING * leaving ? exit : 0];
  throw new RangeError(
    `Row ${i} of generator sums to ${roundSignificant(-exit)}; each row must sum to 0 or less, ` +
      `with minus the total rate out of the phase on the diagonal.`,
  );
}

function checkEnds(rows: readonly number[][]): void {
  const ending = new Set([rows.length]);
  for (const to of ending) rows.forEach((row, from) => row[to] > 0 && ending.add(from));
  const endless = rows.findIndex((_, phase) => !ending.has(phase));
  if (endless < 0) return;
  throw new RangeError(
    `From phase ${endless} of generator the time never ends. Leave the absorbing state out, ` +
      `so that what a row lacks of 0 is the rate of ending.`,
  );
}

/**
 * A time made of exponential phases. It begins in phase i with probability `start[i]`, and moves to
 * phase j at the rate `generator[i][j]`. What a row lacks of 0 is the rate of ending there. There
 * may be 100 phases.
 * @example phaseType({ start: [1, 0], generator: [[-3, 1], [0, -2]] }).mean // 0.5
 */
export function phaseType(options: {
  start: readonly number[];
  generator: readonly (readonly number[])[];
}): RandomVariable {
  checkOptions("phaseType", options, ["start", "generator"]);
  const start = checkSumsToOne("start", checkNonNegativeList("start", options.start));
  const phases = checkWholeUpTo("The number of phases", start.length, 1, MOST_PHASES);
  if (!Array.isArray(options.generator) || options.generator.length !== phases) {
    throw new TypeError(
      `generator is ${quote(options.generator)}; it must have a row for each phase of start, ${phases} in all.`,
    );
  }
  const rows = Array.from(options.generator, (row, i) => checkRow(row, i, phases));
  checkEnds(rows);
  const totals = rows.map((row) => sum(row));
  const exitRates = rows.map((row) => row[phases]);
  const generator = rows.map((row, i) => row.slice(0, phases).with(i, -totals[i]));
  // The k-th moment is k! start (−generator)⁻ᵏ 1.
  const system = new LeakySystem(ratesOfRows(generator), exitRates);
  const timeIn = system.solveLeft(start);
  const mean = sum(timeIn);
  const tails = phaseTails(start, rows);
  const [first, ...next] = [start, ...rows].map(thresholdsOf);
  return {
    kind: "phaseType",
    start,
    generator,
    exitRates,
    mean,
    variance: 2 * sum(system.solveLeft(timeIn)) - mean * mean,
    cdf: (x) => tails(x).below,
    survival: (x) => tails(x).above,
    sample(stream) {
      let time = 0;
      let phase = countUpTo(first, stream.next());
      while (phase < phases) {
        time -= Math.log(1 - stream.next()) / totals[phase];
        phase = countUpTo(next[phase], stream.next());
      }
      return time;
    },
  };
}
