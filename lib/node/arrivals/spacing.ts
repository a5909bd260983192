/** How finely a log tells the time. */
import { greatest } from "d3-array";
import { SECONDS_A_DAY, phaseOf } from "../../staffing/calendar.js";

/** Rows that fall at `phase + k × step` seconds. */
export interface Spacing {
  step: number;
  phase: number;
  /** The share of gaps within a day that are one step long. */
  unbroken: number;
  /** The share of rows that repeat an earlier time. */
  repeated: number;
}

/** Fewer arrivals than this may all fall on the quarter hour by chance. */
const ENOUGH_STAMPS = 30;

function commonest(tally: Map<number, number>): [value: number, count: number] {
  return greatest(tally, (a, b) => a[1] - b[1] || b[0] - a[0]) ?? [0, 0];
}

/** The regular intervals, of whole minutes, that nine tenths of the rows keep to, if there are any. */
export function regularSpacing(seconds: Float64Array): Spacing | undefined {
  const sorted = seconds.filter(Number.isFinite).sort();
  const gaps = new Map<number, number>();
  let [distinct, withinDays] = [0, 0];
  for (let i = 1; i < sorted.length; i++) {
    const gap = sorted[i] - sorted[i - 1];
    if (gap > 0) distinct++;
    if (gap > 0 && gap <= phaseOf(sorted[i], SECONDS_A_DAY)) withinDays++;
    if (gap > 0 && gap < SECONDS_A_DAY) gaps.set(gap, (gaps.get(gap) ?? 0) + 1);
  }
  const [step, steps] = commonest(gaps);
  if (step === 0 || step % 60 !== 0 || SECONDS_A_DAY % step !== 0) return undefined;
  const phases = new Map<number, number>();
  for (const time of sorted)
    phases.set(phaseOf(time, step), (phases.get(phaseOf(time, step)) ?? 0) + 1);
  const [phase, inPhase] = commonest(phases);
  if (inPhase < 0.9 * sorted.length || phase % 60 !== 0) return undefined;
  return {
    step,
    phase,
    unbroken: steps / withinDays,
    repeated: 1 - (distinct + 1) / sorted.length,
  };
}

/** The precision of time stamps in seconds: the longest part of an hour that divides them all. */
export function precisionOf(seconds: Float64Array): number {
  let precision = seconds.length < ENOUGH_STAMPS ? 60 : 3600;
  for (let row = 0; row < seconds.length && precision > 1; row++) {
    if (Number.isNaN(seconds[row])) continue;
    for (let rest = phaseOf(seconds[row], precision); rest > 0;)
      [precision, rest] = [rest, precision % rest];
  }
  return precision % 60 === 0 ? precision : 1;
}
