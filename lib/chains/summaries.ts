/** How distributions and chains show themselves. */
import { range, sum } from "d3-array";
import { cellText, gridOf, someOf } from "../support/cell-text.js";
import { counted, grouped, numberText } from "../support/number-text.js";
import type { Bars, Summary } from "../support/summary.js";
import { componentsOf } from "../numerics/components.js";
import { rowTotals } from "../numerics/sparse.js";
import type { Structure } from "./structure.js";
import type { StateSpace } from "./state-space.js";

/** A model of more states than this is not solved merely to be shown. */
export const MOST_SOLVED_UNASKED = 2_000;

const MOST_ROWS = 12;
const MOST_BARS = 60;
const MOST_CLASSES = 6;
/** The most characters in a state's name if it is to head a column. */
const LONGEST_HEADING = 16;
/** The probability that a chart may leave out at each end of its scale. */
const UNDRAWN = 5e-4;

export function distributionSummary<State>(
  space: StateSpace<State>,
  probabilities: readonly number[],
  meanOf: () => number,
  endless: boolean,
): Summary {
  const { size } = space;
  // Asking for `states` freezes them all, which is slow for millions of records.
  const numeric =
    typeof space.at(0) === "number" && space.states.every((state) => typeof state === "number");
  const mean = numeric ? meanOf() : undefined;
  const title = `Distribution on ${endless ? "0, 1, 2, …" : counted(size, "state")}${mean === undefined ? "" : `, with mean ${cellText(mean)}`}`;
  const listed = likeliest(probabilities);
  const held = numberText(
    listed.reduce((total, i) => total + probabilities[i], 0),
    5,
  );
  const note =
    size > MOST_ROWS
      ? `The ${MOST_ROWS} likeliest are shown, with probability ${held} in all.`
      : undefined;
  const rows = listed.map((i) => ({ x: stateText(space.at(i)), probability: probabilities[i] }));
  const distinct = new Set(rows.map(({ x }) => x)).size === rows.length;
  const cut = rows.some(({ x }) => x.endsWith("…"));
  const whole = size > 1 && numeric && space.states.every(Number.isSafeInteger);
  return {
    title,
    brief: `${title}: ${someOf(size, (i) => `${stateText(space.at(i))} → ${cellText(probabilities[i])}`)}`,
    parts: [
      gridOf(
        ["state", "probability"],
        listed.map((i) => [space.at(i), probabilities[i]]),
      ),
      ...(note ? [note] : []),
      ...(cut ? ["Long states are cut short. marginal(part) gives the law of one part."] : []),
    ],
    bars: whole
      ? { ...histogram(space.states as readonly number[], probabilities), mean }
      : distinct && !cut
        ? { xTitle: "State", rows, note }
        : undefined,
  };
}

function stateText(state: unknown): string {
  return state === null ? "null" : cellText(state);
}

/** The indices of the likeliest states, in their own order. */
function likeliest(probabilities: readonly number[]): number[] {
  const best: number[] = [];
  // Rounded, so that the last digits, which differ between machines, do not decide a tie.
  const weight = (i: number): number => Math.fround(probabilities[i]);
  for (let i = 0; i < probabilities.length; i++) {
    if (best.length === MOST_ROWS && weight(i) <= weight(best[MOST_ROWS - 1])) continue;
    const place = best.findIndex((other) => weight(other) < weight(i));
    best.splice(place < 0 ? best.length : place, 0, i);
    best.length = Math.min(best.length, MOST_ROWS);
  }
  return best.sort((i, j) => i - j);
}

/** Bars for whole numbers. Long thin tails are left out, and a wide law has several states to a bar. */
function histogram(states: readonly number[], probabilities: readonly number[]): Bars {
  const rising = states.every((state, i) => i === 0 || states[i - 1] < state);
  const order = [...states.keys()];
  if (!rising) order.sort((i, j) => states[i] - states[j]);
  let [first, last] = [0, order.length - 1];
  if (states[order[last]] - states[order[first]] >= MOST_BARS / 2) {
    for (let left = 0; (left += probabilities[order[first]]) < UNDRAWN;) first++;
    for (let left = 0; (left += probabilities[order[last]]) < UNDRAWN;) last--;
  }
  const [low, high] = [states[order[first]], states[order[last]]];
  const width = Math.ceil((high - low + 1) / MOST_BARS);
  const length = Math.ceil((high - low + 1) / width);
  const rows = Array.from({ length }, (_, bar) => ({ x: low + bar * width, probability: 0 }));
  for (let k = first; k <= last; k++) {
    rows[Math.floor((states[order[k]] - low) / width)].probability += probabilities[order[k]];
  }
  const notes = [
    ...(last - first + 1 < order.length ? ["Tails of under 0.1% are left out."] : []),
    ...(width > 1 ? [`A bar covers ${grouped(width)} values.`] : []),
  ];
  return { xTitle: "State", rows, width, note: notes.join(" ") || undefined };
}

export function chainSummary<State>(structure: Structure<State>): Summary {
  const { space, rates, stay } = structure;
  const moves = rates.rowStart[rates.size] + (stay ? sum(stay, (p) => Number(p > 0)) : 0);
  const title = `${stay ? "Discrete" : "Continuous"}-time Markov chain with ${counted(space.size, "state")} and ${counted(moves, "transition")}`;
  const names = range(Math.min(space.size, MOST_ROWS)).map((i) => stateText(space.at(i)));
  const small = space.size <= MOST_ROWS && names.every(({ length }) => length <= LONGEST_HEADING);
  return {
    title,
    parts: [
      ...classParts(structure),
      ...(small ? [matrixOf(structure, names)] : firstTransitions(structure, moves)),
    ],
  };
}

function classParts<State>({ space, rates }: Structure<State>): Summary["parts"] {
  const { classOf, closed, count } = componentsOf(rates);
  if (count === 1) return ["It is irreducible: every state can reach every other."];
  // The recurrent classes matter most, so they come first.
  const members = new Map<number, number[]>();
  for (const recurrent of [1, 0]) {
    for (let i = 0; i < rates.size; i++) {
      const c = classOf[i];
      if (closed[c] !== recurrent) continue;
      if (members.size < MOST_CLASSES && !members.has(c)) members.set(c, []);
      members.get(c)?.push(i);
    }
  }
  const rows = [...members].map(([c, states]) => [
    closed[c] === 0 ? "transient" : states.length === 1 ? "absorbing" : "recurrent",
    states.length,
    someOf(states.length, (k) => {
      const state = space.at(states[k]);
      const record = typeof state === "object" && state !== null && !Array.isArray(state);
      return record ? `{${stateText(state)}}` : stateText(state);
    }),
  ]);
  const cut = count > MOST_CLASSES ? ` The first ${MOST_CLASSES} are shown.` : "";
  return [
    `It has ${grouped(count)} communicating classes, ${grouped(sum(closed))} of them closed.${cut}`,
    gridOf(["class", "size", "states"], rows),
  ];
}

function matrixOf<State>({ rates, stay }: Structure<State>, names: string[]): Summary["parts"][0] {
  const rows = Array.from(rowTotals(rates), (total, i) => {
    const row = names.map(() => 0);
    row[i] = stay ? stay[i] : 0 - total;
    for (let k = rates.rowStart[i]; k < rates.rowStart[i + 1]; k++)
      row[rates.target[k]] = rates.rate[k];
    return [names[i], ...row];
  });
  return gridOf(["from \\ to", ...names], rows);
}

function firstTransitions<State>(structure: Structure<State>, count: number): Summary["parts"] {
  const { space, rates, stay } = structure;
  const rows: unknown[][] = [];
  for (let i = 0; i < rates.size && rows.length < MOST_ROWS; i++) {
    if (stay && stay[i] > 0) rows.push([space.at(i), space.at(i), stay[i]]);
    for (let k = rates.rowStart[i]; k < rates.rowStart[i + 1] && rows.length < MOST_ROWS; k++) {
      rows.push([space.at(i), space.at(rates.target[k]), rates.rate[k]]);
    }
  }
  const grid = gridOf(["from", "to", stay ? "probability" : "rate"], rows);
  return count > MOST_ROWS ? [grid, `The first ${MOST_ROWS} transitions are shown.`] : [grid];
}
