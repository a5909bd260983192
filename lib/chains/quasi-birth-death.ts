/**
 * A continuous-time chain on (level, phase) whose level moves by one at a time, and whose rates
 * are the same at every level from some level on. From there πₙ₊₁ = πₙR (Neuts). R comes from
 * logarithmic reduction (Latouche and Ramaswami), and the first levels are eliminated one by one.
 * Every inverse is found without subtraction.
 */
import { checkOptions, checkWhole, quote } from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";
import { roundSignificant } from "../support/rounding.js";
import { sum } from "../numerics/sum.js";
import {
  cannotReach,
  chainOf,
  checkRowSums,
  checkSigns,
  dense,
  readMatrix,
  rowTimes,
  timeBeforeExit,
  type Matrix,
} from "./blocks.js";
import type { MatrixLike } from "./build.js";
import { Distribution } from "./distribution.js";
import { UNDERFLOW, withTail } from "./tail.js";
import { showsModel } from "../support/result-summary.js";

/** One block row of the generator: the rates from a level's phases (rows) to those of three levels. */
export interface LevelBlocks {
  /** Left out at level 0. */
  readonly down?: MatrixLike;
  /** Holds the generator's diagonal. */
  readonly local: MatrixLike;
  readonly up: MatrixLike;
}

/** The blocks of the generator, level by level. */
export interface QuasiBirthDeathOptions {
  /** Levels 0, 1, … The last has as many phases as `repeating`; the others may differ. */
  readonly boundary: readonly LevelBlocks[];
  /** Every later level. */
  readonly repeating: LevelBlocks;
}

/** The long run of a quasi-birth-death process. */
export interface QuasiBirthDeath {
  /** The stationary distribution, up to the level beyond which less than 1e-16 lies. */
  stationary(): Distribution<{ level: number; phase: number }>;
  /** The stationary probability of each phase at one level, however high. */
  level(level: number): number[];
  /** The mean level, with no truncation. */
  meanLevel(): number;
  /** R, the least solution of up + R local + R² down = 0. At the repeating levels, πₙ₊₁ = πₙR. */
  rateMatrix(): number[][];
}

type Level = Record<keyof LevelBlocks, Matrix>;

/** Each reduction doubles the levels accounted for. */
const MOST_REDUCTIONS = 100;
const MOST_LISTED = 2_000_000;
const TAIL = 1e-16;
/** A drift this close to zero, relatively, cannot be told from it. */
const LEAST_DRIFT = 1e-12;

/**
 * A continuous-time chain on (level, phase) whose level moves by one at a time, with no upper
 * limit. It throws if the mean drift at high levels is not downwards, or if some state cannot reach
 * level 0.
 */
export function quasiBirthDeath(options: QuasiBirthDeathOptions): QuasiBirthDeath {
  const levels = readLevels(options);
  const repeating = levels[levels.length - 1];
  checkDrift(repeating);
  // The last boundary level may rise at its own rates, so R holds only from the level after it.
  const ratios = levelRatios([...levels, repeating], firstPassage(repeating));
  const rate = ratios[ratios.length - 1];
  const head = [lowestLevel(levels, ratios[0])];
  for (const ratio of ratios.slice(0, -1)) head.push(rowTimes(head[head.length - 1], ratio));

  // With m the first repeating level, levels m, m + 1, … hold πₘS in all, where S = I + R + R² + …
  const last = head.length - 1;
  const series = geometricSeries(rate);
  const upper = rowTimes(head[last], series);
  const lower = head.slice(0, last).map((phases) => sum(phases));
  const total = sum(lower) + sum(upper);
  const law = head.map((phases) => phases.map((weight) => weight / total));
  const excess = sum(rowTimes(rowTimes(upper, rate), series));
  const mean = (sum(lower.map((mass, n) => n * mass)) + last * sum(upper) + excess) / total;
  if (!Number.isFinite(total + mean)) {
    throw new LimitError(
      "The probabilities of the boundary levels span more than a number can hold.",
    );
  }
  const chain = {
    stationary: () => listed(law, rate, series.sum("row")),
    level: (n: number) =>
      checkWhole("level", n) <= last ? [...law[n]] : rowTimes(law[last], rate.mpow(n - last)),
    meanLevel: () => mean,
    rateMatrix: () => rate.to2DArray(),
  };
  const shape = { "boundary levels": last, phases: rate.rows };
  return showsModel(chain, "Quasi-birth–death process", shape, () => ({ meanLevel: mean }));
}

/** The boundary levels and then the repeating one. Level 0 gets a `down` of zeros. */
function readLevels(options: QuasiBirthDeathOptions): Level[] {
  checkOptions("quasiBirthDeath", options, ["boundary", "repeating"]);
  const { boundary, repeating } = options;
  if (!Array.isArray(boundary) || boundary.length === 0) {
    throw new TypeError(
      `boundary is ${quote(boundary)}; it must list the blocks of level 0 at least.`,
    );
  }
  const given: LevelBlocks[] = [...boundary, repeating];
  const names = given.map((_, n) => (n < boundary.length ? `boundary[${n}]` : "repeating"));
  const locals = given.map((blocks, n) => {
    checkOptions(names[n], blocks, n === 0 ? ["local", "up"] : ["down", "local", "up"]);
    return checkSigns(`${names[n]}.local`, readMatrix(`${names[n]}.local`, blocks.local), "free");
  });
  const [before, last] = locals.slice(-2).map((local) => local.rows);
  if (before !== last) {
    throw new RangeError(
      `The last boundary level has ${before} phases and repeating has ${last}; add a boundary level with ${last}.`,
    );
  }
  return locals.map((local, n) => {
    const read = (side: "down" | "up", neighbour: Matrix): Matrix => {
      const [name, shape] = [`${names[n]}.${side}`, [local.rows, neighbour.rows]];
      return checkSigns(name, readMatrix(name, given[n][side] as MatrixLike, shape), "checked");
    };
    const down = n === 0 ? dense().zeros(local.rows, 1) : read("down", locals[n - 1]);
    const up = read("up", locals[n + 1] ?? local);
    checkRowSums(`the blocks of ${names[n]}`, [down, local, up], 0);
    return { down, local, up };
  });
}

/** Neuts's condition: high up, the level must fall faster than it rises. */
function checkDrift({ down, local, up }: Level): void {
  for (const { probabilities } of chainOf(local.clone().add(up).add(down)).stationaryLaws()) {
    const [rising, falling] = [up, down].map((block) => sum(rowTimes(probabilities, block)));
    if (rising < falling * (1 - LEAST_DRIFT)) continue;
    throw new RangeError(
      `The chain is unstable: at high levels the mean rate up, ${roundSignificant(rising)}, is not below the mean rate down, ${roundSignificant(falling)}.`,
    );
  }
}

/** G: the law of the phase in which the level below is first reached. */
function firstPassage({ down, local, up }: Level): Matrix {
  // `fall` and `rise` are the steps of the chain watched only at every 2ᵏth level.
  const steps = (within: Matrix, lower: Matrix, higher: Matrix): Matrix[] => {
    const stay = timeBeforeExit(within, lower.clone().add(higher).sum("row"));
    return [stay.mmul(lower), stay.mmul(higher)];
  };
  let [fall, rise] = steps(local, down, up);
  const passage = fall.clone();
  let unresolved = rise;
  for (let k = 0; unresolved.max() > Number.EPSILON ** 2; k++) {
    if (k === MOST_REDUCTIONS) throw new LimitError("The chain is too close to unstable to solve.");
    const back = rise.mmul(fall).add(fall.mmul(rise));
    [fall, rise] = steps(back, fall.mmul(fall), rise.mmul(rise));
    passage.add(unresolved.mmul(fall));
    unresolved = unresolved.mmul(rise);
  }
  return passage;
}

/** The matrices Rₙ with πₙ₊₁ = πₙRₙ, for every level n but the last. */
function levelRatios(levels: readonly Level[], highPassage: Matrix): Matrix[] {
  const ratios: Matrix[] = [];
  let passage = highPassage;
  for (let n = levels.length - 1; n > 0; n--) {
    const { down, local, up } = levels[n];
    const [within, exit] = [up.mmul(passage).add(local), down.sum("row")];
    const trapped = cannotReach(within, (phase) => exit[phase] > 0);
    if (trapped.length > 0) {
      throw new RangeError(
        `From phase ${trapped[0]} of level ${n} the chain never reaches level ${n - 1}; every state must lead to level 0.`,
      );
    }
    const stay = timeBeforeExit(within, exit);
    ratios[n - 1] = levels[n - 1].up.mmul(stay);
    passage = stay.mmul(down);
  }
  return ratios;
}

/** The law of the phase in the chain watched only at level 0. */
function lowestLevel(levels: readonly Level[], ratio: Matrix): number[] {
  return chainOf(ratio.mmul(levels[1].down).add(levels[0].local)).stationary().probabilities;
}

/** I + R + R² + … as (I + R)(I + R²)(I + R⁴)… */
function geometricSeries(rate: Matrix): Matrix {
  const series = dense().eye(rate.rows);
  for (let power = rate, k = 0; power.max() > Number.EPSILON ** 2; power = power.mmul(power)) {
    if (k++ === MOST_REDUCTIONS)
      throw new LimitError("The chain is too close to unstable to solve.");
    series.add(series.mmul(power));
  }
  return series;
}

/** `onwards[i]` turns the probability of phase i into that of its level and all above. */
function listed(
  head: readonly number[][],
  rate: Matrix,
  onwards: readonly number[],
): Distribution<{ level: number; phase: number }> {
  const remainder = (phases: number[]): number => sum(phases.map((p, i) => p * onwards[i]));
  const last = head[head.length - 1];
  if (remainder(rowTimes(last, rate.mpow(Math.ceil(MOST_LISTED / rate.rows)))) > TAIL) {
    throw new LimitError(
      `The stationary law spreads over more than ${MOST_LISTED} states. Use level(n) and meanLevel().`,
    );
  }
  const levels = [...head];
  for (let next = rowTimes(last, rate); remainder(next) > TAIL; next = rowTimes(next, rate)) {
    levels.push(next);
  }
  const states = levels.flatMap((phases, level) => phases.map((_, phase) => ({ level, phase })));
  const top = levels.length - 1;
  return withTail(new Distribution(states, levels.flat()), {
    at(state) {
      const above = Number.isSafeInteger(state?.level) && state.level > top;
      return above ? (rowTimes(levels[top], rate.mpow(state.level - top))[state.phase] ?? 0) : 0;
    },
    *beyond() {
      for (let level = top + 1, next = levels[top]; sum(next) >= UNDERFLOW; level++) {
        next = rowTimes(next, rate);
        for (const [phase, p] of next.entries()) yield [{ level, phase }, p];
      }
    },
  });
}
