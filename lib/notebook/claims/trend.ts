/** Claims about how a quantity moves over a range. */
import { checkNonNegative, quote } from "../../support/checks.js";
import { plainNumber } from "../../support/number-text.js";
import { sweep } from "../../support/sweep.js";
import type { EstimateLike } from "../../support/estimate-text.js";
import { decide, toleranceNote, toleranceOf } from "./judge.js";
import type { ClaimWording, Judgement } from "./judge.js";
import { agree, describe, quantitiesOf, type Quantity } from "./quantity.js";

type Values = Readonly<Record<string, readonly number[]>>;
type Point = Record<string, number>;

/**
 * Give one of `rises`, `falls`, `dips` and `peaks`: a parameter, with the values to try in order. A
 * level step breaks a trend, and so do two estimates that cannot be told apart.
 */
export interface TrendClaim extends ClaimWording {
  rises?: Values;
  falls?: Values;
  /** Falls and then rises. */
  dips?: Values;
  /** Rises and then falls. */
  peaks?: Values;
  /** Other parameters. The trend must hold at every combination of their values. */
  at?: Values;
  /** No value may stray by more than this share from the straight line between the two ends. */
  straightWithin?: number;
  computed: (point: Point) => number | EstimateLike;
  /** Must give the same values as `computed`, by a method that shares no code with it. */
  secondMethod?: (point: Point) => number | EstimateLike;
}

/** The directions that each shape takes, in order. */
const SHAPES = { rises: [1], falls: [-1], dips: [-1, 1], peaks: [1, -1] };
const NAMES = Object.keys(SHAPES) as (keyof typeof SHAPES)[];
export const TREND_OPTIONS = [...NAMES, "at", "straightWithin"];

const brief = (quantity: Quantity): string => describe([quantity], 5);
const place = (point: Point): string =>
  Object.entries(point)
    .map(([name, value]) => `${name} = ${plainNumber(value, 6)}`)
    .join(", ");

/** 1 or −1; 0 if the two are equal, or are estimates that cannot be told apart. */
function direction(from: Quantity, to: Quantity): number {
  return agree(from, to, { relative: 0 }) ? 0 : Math.sign(to.value - from.value);
}

/** Why the values do not take these directions in turn, if they do not. */
function breach(legs: number[], values: Quantity[], points: Point[]): string | undefined {
  let leg = 0;
  for (let i = 1; i < values.length; i++) {
    const step = direction(values[i - 1], values[i]);
    if (i > 1 && step === legs[leg + 1]) leg++;
    if (step === legs[leg]) continue;
    const move = step === 0 ? "is level" : step > 0 ? "rises" : "falls";
    return `it ${move} from ${brief(values[i - 1])} at ${place(points[i - 1])} to ${brief(values[i])} at ${place(points[i])}`;
  }
  return leg + 1 < legs.length
    ? `it has not turned by ${place(points[points.length - 1])}`
    : undefined;
}

/** The first value that is too far from the line between the ends, if one is. */
function bend(
  share: number,
  xs: readonly number[],
  values: Quantity[],
  points: Point[],
): string | undefined {
  const last = xs.length - 1;
  const slope = (values[last].value - values[0].value) / (xs[last] - xs[0]);
  const line = xs.map((x) => values[0].value + slope * (x - xs[0]));
  const i = values.findIndex((value, k) => !agree(value, { value: line[k] }, { relative: share }));
  if (i < 0) return undefined;
  return `it is ${brief(values[i])} at ${place(points[i])}, where a straight line has ${plainNumber(line[i], 5)}`;
}

function rangeOf(claim: TrendClaim): {
  shape: keyof typeof SHAPES;
  name: string;
  xs: readonly number[];
} {
  const shapes = NAMES.filter((shape) => claim[shape] !== undefined);
  if (shapes.length !== 1) throw new TypeError(`Give exactly one of ${NAMES.join(", ")}.`);
  const [shape] = shapes;
  const [[name, xs] = [], other] = Object.entries(claim[shape] ?? {});
  const least = SHAPES[shape].length + (claim.straightWithin === undefined ? 1 : 2);
  if (
    !name ||
    other ||
    !Array.isArray(xs) ||
    xs.length < least ||
    xs.some((x, i) => typeof x !== "number" || x <= xs[i - 1])
  ) {
    throw new TypeError(
      `${shape} is ${quote(claim[shape])}; it must name one parameter with ${least} or more rising values, such as { load: [0.5, 0.7, 0.9] }.`,
    );
  }
  return { shape, name, xs };
}

/** Follows the quantity over its range. Throws, and gives no verdict, if that would mean nothing. */
export function judgeTrend(claim: TrendClaim): Judgement {
  const { shape, name, xs } = rangeOf(claim);
  const { at = {}, straightWithin } = claim;
  if (straightWithin !== undefined) checkNonNegative("straightWithin", straightWithin);
  const tolerance = toleranceOf(claim.tolerance);
  const settings: Point[] = Object.keys(at).length > 0 ? sweep(at, () => ({})) : [{}];
  if (settings.length === 0)
    throw new RangeError("at has an empty list, so nothing would be tried.");
  const curves = settings.map((setting) => xs.map((x) => ({ ...setting, [name]: x })));
  const follow = (side: "computed" | "secondMethod"): Quantity[][] => {
    const method = claim[side];
    if (typeof method !== "function")
      throw new TypeError(`${side} is ${quote(method)}; it must be a function of the parameters.`);
    return curves.map((points) =>
      points.map((point) => quantitiesOf(`${side} at ${place(point)}`, method({ ...point }))[0]),
    );
  };
  if (claim.secondMethod === claim.computed)
    throw new TypeError("secondMethod and computed are one function, so they cannot disagree.");
  const computed = follow("computed");
  const second = claim.secondMethod === undefined ? undefined : follow("secondMethod").flat();

  const fault = computed
    .map(
      (values, k) =>
        breach(SHAPES[shape], values, curves[k]) ??
        (straightWithin === undefined ? undefined : bend(straightWithin, xs, values, curves[k])),
    )
    .find((text) => text !== undefined);
  const all = computed.flat();
  const disputed = second?.findIndex((value, i) => !agree(value, all[i], tolerance)) ?? -1;
  const { verdict, reason } = decide(claim.kind, {
    holds: fault === undefined,
    second: !second ? "none" : disputed < 0 ? "agrees" : "disagrees",
  });

  const [first] = computed;
  const ends = [0, xs.length - 1].map((i) => `${brief(first[i])} at ${place(curves[0][i])}`);
  const others = curves.length > 1 ? `, and likewise in ${curves.length - 1} more` : "";
  return {
    verdict,
    stated:
      straightWithin === undefined
        ? shape
        : `${shape}, within ${plainNumber(100 * straightWithin, 3)}% of a line`,
    computed: fault ?? `${shape} over ${xs.length} values, from ${ends.join(" to ")}${others}`,
    second:
      second &&
      (disputed < 0
        ? "agrees at every point"
        : `${brief(second[disputed])} against ${brief(all[disputed])} at ${place(curves.flat()[disputed])}`),
    notes: [...(tolerance && second ? toleranceNote(tolerance) : []), ...(reason ? [reason] : [])],
  };
}
