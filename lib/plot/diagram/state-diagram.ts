import { checkChoice, checkFinite, checkOptions, isRecord, quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { roundSignificant } from "../../support/rounding.js";
import { numberText, valueText } from "../../support/number-text.js";
import { distinct } from "../rows.js";
import { SCHEMA } from "../spec.js";
import type { Spec } from "../spec.js";
import { WIDTH } from "../theme.js";
import type { Graph } from "./graph.js";
import { drawGraph } from "./draw.js";
import { embed, extractFormulas } from "../tex/embedding.js";
import { isTex } from "../tex/label.js";
import type { Label } from "../tex/label.js";

/** A transition, as a diagram draws it. */
export interface Arrow<State> {
  from: State;
  to: State;
  rate: number;
}

/** A chain, or anything else that lists its states and the moves between them. */
export interface Drawable<State> {
  readonly states: readonly State[];
  transitions(): readonly Arrow<State>[];
}

/** What `stateDiagram` takes besides the chain. */
export interface DiagramOptions<State> {
  /** The text in a state. "\n" breaks a line. */
  label?: (state: State) => Label;
  /** The text beside an arrow; its rate by default. */
  edgeLabel?: (transition: Arrow<State>) => Label;
  /** The [column, row] of a state. Rows count downwards, and fractions are allowed. */
  position?: (state: State) => readonly number[];
  /** The states to draw. A neighbour that is left out appears as "…". */
  include?: (state: State) => boolean;
  /** Which states have a double outline; by default those that no arrow leaves. */
  absorbing?: (state: State) => boolean;
  shape?: (state: State) => "circle" | "box" | "none";
  /** How far an arrow bows to its left, as a share of its length; undefined to have it chosen. */
  bend?: (transition: Arrow<State>) => number | undefined;
  /** False leaves out the arrows from a state to itself. */
  selfLoops?: boolean;
  title?: Label;
}

const MOST_STATES = 100;
const MOST_ARROWS = 400;
const CALLBACKS = [
  "label",
  "edgeLabel",
  "position",
  "include",
  "absorbing",
  "shape",
  "bend",
] as const;

const textOf = (label: unknown): string => (isTex(label) ? embed(label) : String(label));

function coordinates(state: unknown): unknown[] {
  return typeof state === "object" && state !== null ? Object.values(state) : [state];
}

function nameOf(state: unknown): string {
  const parts = coordinates(state).map((part) =>
    typeof part === "object" && part !== null ? nameOf(part) : valueText(part),
  );
  return parts.length === 1 ? parts[0] : parts.join(", ");
}

function keyOf(state: unknown): string {
  return JSON.stringify(
    isRecord(state) ? Object.entries(state).sort(([a], [b]) => (a < b ? -1 : 1)) : state,
  );
}

/** States with several coordinates make a grid, the first across; any others follow in a row. */
function defaultPositions(states: readonly unknown[], absorbing: boolean[]): number[][] {
  const ranks = (values: unknown[]): unknown[] => {
    const found = distinct(values);
    return found.every((value) => typeof value === "number") ? found.sort((a, b) => a - b) : found;
  };
  const across = (state: unknown): unknown => coordinates(state)[0];
  const down = (state: unknown): unknown =>
    coordinates(state).length === 2 ? coordinates(state)[1] : keyOf(coordinates(state).slice(1));
  const gridded = states.some((state) => coordinates(state).length > 1);
  const regular = states.filter((state, index) =>
    gridded
      ? coordinates(state).length > 1
      : typeof across(state) === "number" && !(absorbing[index] && (across(state) as number) < 0),
  );
  const [columns, rows] = [ranks(regular.map(across)), ranks(regular.map(down))];
  const rest = states.filter((state) => !regular.includes(state));
  return states.map((state) =>
    regular.includes(state)
      ? [columns.indexOf(across(state)), rows.indexOf(down(state))]
      : [columns.length + rest.indexOf(state), Math.max(0, rows.length - 1) / 2],
  );
}

function checkPositions(states: readonly unknown[], positions: (readonly number[])[]): void {
  const taken = new Map<string, unknown>();
  positions.forEach((position, index) => {
    const state = quote(states[index]);
    if (!Array.isArray(position) || position.length !== 2 || !position.every(Number.isFinite)) {
      throw new TypeError(
        `The position of state ${state} is ${quote(position)}; it must be [column, row].`,
      );
    }
    const other = taken.get(String(position));
    if (other)
      throw new RangeError(
        `States ${other} and ${state} both have the position ${quote(position)}.`,
      );
    taken.set(String(position), state);
  });
}

function checkArguments<State>(chain: Drawable<State>, options: DiagramOptions<State>): void {
  if (!Array.isArray(chain?.states) || typeof chain.transitions !== "function") {
    throw new TypeError(
      `stateDiagram takes a chain, with states and transitions(); it was given ${quote(chain)}.`,
    );
  }
  checkOptions("stateDiagram", options, [...CALLBACKS, "selfLoops", "title"]);
  for (const name of CALLBACKS) {
    if (options[name] === undefined || typeof options[name] === "function") continue;
    throw new TypeError(`${name} is ${quote(options[name])}; it must be a function.`);
  }
}

function checkCount(count: number, least: number, most: number, things: string): void {
  if (count >= least && count <= most) return;
  throw new (count > most ? LimitError : RangeError)(
    `The diagram would have ${count} ${things}; it can have ${least} to ${most}. Choose the states with the include option.`,
  );
}

/**
 * Draws the states of a chain and its transitions. An absorbing state has a double outline.
 *
 * It takes up to 100 states and 400 arrows. Numbers stand in a row, and pairs on a grid with the
 * first coordinate across. Arrows bend round other states, and labels move to clear places.
 * @example stateDiagram(chain, { edgeLabel: ({ from, to }) => (to > from ? "λ" : "μ"), include: (n) => n < 4 })
 */
export function stateDiagram<State>(
  chain: Drawable<State>,
  options: DiagramOptions<State> = {},
): Spec {
  checkArguments(chain, options);
  const {
    label = nameOf,
    edgeLabel = ({ rate }) => numberText(rate, 4),
    include = () => true,
  } = options;
  const included = chain.states.filter((state) => include(state));
  checkCount(included.length, 1, MOST_STATES, "states");
  const shown = new Set(included.map(keyOf));
  const moves = chain
    .transitions()
    .map((transition) => ({ transition, from: keyOf(transition.from), to: keyOf(transition.to) }))
    .filter(
      ({ from, to }) =>
        (shown.has(from) || shown.has(to)) && (from !== to || options.selfLoops !== false),
    );
  checkCount(moves.length, 0, MOST_ARROWS, "arrows");
  const touched = new Set(moves.flatMap(({ from, to }) => [from, to]));
  const states = chain.states.filter(
    (state) => shown.has(keyOf(state)) || touched.has(keyOf(state)),
  );
  const keys = states.map(keyOf);
  const stray = [...touched].find((key) => !keys.includes(key));
  if (stray)
    throw new RangeError(`A transition names the state ${stray}, which is not among the states.`);
  const absorbing = keys.map(
    (key) => shown.has(key) && !moves.some(({ from, to }) => from === key && to !== key),
  );
  const { position } = options;
  const positions = position
    ? states.map((state) => position(state))
    : defaultPositions(states, absorbing);
  checkPositions(states, positions);
  const lastColumn = Math.max(
    ...positions.filter((_, index) => shown.has(keys[index])).map(([column]) => column),
  );
  const graph: Graph = {
    states: states.map((state, index) => {
      const [column, row] = positions[index];
      if (!shown.has(keys[index])) {
        const below =
          column <= lastColumn &&
          positions.some((other, at) => other[0] === column && shown.has(keys[at]));
        return { label: below ? "⋮" : "⋯", column, row, shape: "none", absorbing: false };
      }
      const shape = checkChoice(
        `The shape of state ${quote(state)}`,
        options.shape?.(state) ?? "circle",
        ["circle", "box", "none"],
      );
      return {
        label: textOf(label(state)),
        column,
        row,
        shape,
        absorbing: options.absorbing ? Boolean(options.absorbing(state)) : absorbing[index],
      };
    }),
    arrows: moves.map(({ transition, from, to }) => {
      const bend = options.bend?.(transition);
      return {
        from: keys.indexOf(from),
        to: keys.indexOf(to),
        label: textOf(edgeLabel(transition) ?? ""),
        bend: bend === undefined ? null : checkFinite("bend", bend),
      };
    }),
  };
  const values = moves.map(({ transition: { from, to, rate } }, index) => ({
    from: nameOf(from),
    to: nameOf(to),
    rate: roundSignificant(rate),
    label: graph.arrows[index].label,
  }));
  const title =
    options.title === undefined
      ? {}
      : { title: isTex(options.title) ? embed(options.title) : options.title };
  return extractFormulas({
    $schema: SCHEMA,
    ...title,
    data: { values },
    ...drawGraph(graph, WIDTH + 40),
  });
}
