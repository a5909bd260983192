/** A time as exponential phases, numbered from 0. */
import type { RandomVariable } from "../../random/variable.js";
import { erlangClock, type Clock } from "../erlang-clock.js";
import type { Choose } from "./branches.js";

export interface Phases {
  readonly count: number;
  /** The phases in which it can begin, each with its probability. */
  readonly starts: readonly (readonly [phase: number, probability: number])[];
  moves(from: number): (readonly [to: number, rate: number])[];
  /** The rate at which the time ends in a phase. */
  exit(phase: number): number;
}

export function inSeries({ phases, rate }: Clock): Phases {
  return {
    count: phases,
    starts: [[0, 1]],
    moves: (from) => (from + 1 < phases ? [[from + 1, rate]] : []),
    exit: (phase) => (phase + 1 === phases ? rate : 0),
  };
}

function sideBySide(parts: readonly Phases[], probabilities: readonly number[]): Phases {
  let count = 0;
  const firsts = parts.map((part) => (count += part.count) - part.count);
  const partOf = (phase: number): [Phases, number] => {
    const index = firsts.findLastIndex((first) => first <= phase);
    return [parts[index], firsts[index]];
  };
  return {
    count,
    starts: parts.flatMap(({ starts }, i) =>
      starts.map(([phase, chance]) => [firsts[i] + phase, probabilities[i] * chance] as const),
    ),
    moves(from) {
      const [part, first] = partOf(from);
      return part.moves(from - first).map(([to, rate]) => [first + to, rate]);
    },
    exit(phase) {
      const [part, first] = partOf(phase);
      return part.exit(phase - first);
    },
  };
}

function positive(values: readonly number[]): [index: number, value: number][] {
  return [...values.entries()].filter(([, value]) => value > 0);
}

/** `refuse` is given the part of `time`, or all of it, that is not made of exponential phases. */
export function phasesOf(time: RandomVariable, refuse: (part: RandomVariable) => never): Phases {
  if (time.kind === "mixture") {
    const parts = time.components.map((part) => phasesOf(part, refuse));
    return sideBySide(parts, time.probabilities);
  }
  if (time.kind !== "phaseType") return inSeries(erlangClock(time) ?? refuse(time));
  const moves = time.generator.map(positive);
  return {
    count: time.start.length,
    starts: positive(time.start),
    moves: (from) => moves[from],
    exit: (phase) => time.exitRates[phase],
  };
}

/** A phase as a state holds it: left out if it is 0 and the time always begins there. */
export function noted({ starts }: Phases, phase: number): number | undefined {
  return phase === 0 && starts.length === 1 && starts[0][0] === 0 ? undefined : phase;
}

/** Draws the first phase. */
export function begin(phases: Phases, choose: Choose): number | undefined {
  const { starts } = phases;
  const index = starts.length === 1 ? 0 : choose(starts.map(([, chance]) => chance));
  return noted(phases, starts[index][0]);
}
