/** What one fixed policy earns for ever, by elimination. A chain's period plays no part in it. */
import { componentsOf } from "../../numerics/components.js";
import { LeakySystem } from "../../numerics/elimination/solve.js";
import { indicesWhere, restrict, type SparseRates } from "../../numerics/sparse.js";
import { sum } from "../../numerics/sum.js";
import { LimitError } from "../../support/limit-error.js";
import { classLaws, classMembers } from "../classes.js";

/** A number for each state, and the size of the terms it was summed from, which bounds its rounding. */
export interface Values {
  readonly value: Float64Array;
  readonly scale: Float64Array;
}

function exactly(value: Float64Array): Values {
  return { value, scale: value.map(Math.abs) };
}

/** Elimination takes terms of one sign, so gains and losses are solved for apart. */
function solveSigned(system: LeakySystem, { value, scale }: Values): Values {
  const part = (sign: number): Float64Array => value.map((x) => Math.max(0, sign * x));
  const [gains, losses, size] = [part(1), part(-1), scale].map((terms) => system.solve(terms));
  if (size.every(Number.isFinite))
    return { value: gains.map((x, i) => x - losses[i]), scale: size };
  throw new LimitError(
    "The values of a policy are too large for a number. Scale the rewards down, or give a lower discount.",
  );
}

/** v = r + discount × P v, where `moves` is P without its diagonal. */
export function discountedValues(
  moves: SparseRates,
  reward: Float64Array,
  discount: number,
): Values {
  if (discount === 0) return exactly(reward);
  const rates = { ...moves, rate: moves.rate.map((p) => p * discount) };
  const exit = new Float64Array(moves.size).fill(1 - discount);
  return solveSigned(new LeakySystem(rates, exit), exactly(reward));
}

/**
 * The gain g and the bias h: g = P g and g + h = r + P h, with h of stationary mean 0 in each
 * recurrent class. Both are found from the passage to one anchor state in each such class.
 */
export function gainAndBias(
  moves: SparseRates,
  reward: Float64Array,
): { gain: Values; bias: Values } {
  const { size, rowStart, target, rate } = moves;
  const law = classLaws(moves);
  const classes = classMembers(moves).filter(({ closed }) => closed);
  // The likeliest state is the soonest returned to, so the least cancels on the way there.
  const anchors = classes.map(({ members }) => members.reduce((i, j) => (law[j] > law[i] ? j : i)));
  const anchored = new Set(anchors);
  const others = indicesWhere(size, (i) => !anchored.has(i));
  const { rates, exit } = restrict(moves, others);
  const system = new LeakySystem(rates, exit);
  const nothing = (): Values => exactly(new Float64Array(size));

  /** At each anchor, `sign` times the stationary mean of `values` in its class. */
  function classMeans(values: Values, sign: number): Values {
    const means = nothing();
    classes.forEach(({ members }, c) => {
      means.value[anchors[c]] = sign * sum(members.map((i) => law[i] * values.value[i]));
      means.scale[anchors[c]] = sum(members.map((i) => law[i] * values.scale[i]));
    });
    return means;
  }

  /** What is `earned` before an anchor is reached, plus that anchor's entry in `atAnchors`. */
  function untilAnchor(earned: Values, atAnchors: Values): Values {
    const termsOf = (part: keyof Values): Float64Array =>
      Float64Array.from(others, (i) => {
        let term = earned[part][i];
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
          term += rate[k] * atAnchors[part][target[k]];
        return term;
      });
    const solved = solveSigned(system, { value: termsOf("value"), scale: termsOf("scale") });
    const whole = { value: atAnchors.value.slice(), scale: atAnchors.scale.slice() };
    others.forEach(
      (i, k) => ([whole.value[i], whole.scale[i]] = [solved.value[k], solved.scale[k]]),
    );
    return whole;
  }

  const classGains = classMeans(exactly(reward), 1);
  const gain = untilAnchor(nothing(), classGains);
  // Where the gain is that of one class, it is copied, so that rounding cannot make it differ.
  const { classOf, closed } = componentsOf(moves);
  const anchorOf = new Map(anchors.map((anchor) => [classOf[anchor], anchor]));
  for (const i of others) {
    if (anchors.length > 1 && closed[classOf[i]] === 0) continue;
    gain.value[i] = classGains.value[anchorOf.get(classOf[i]) ?? anchors[0]];
  }
  const excess = {
    value: reward.map((r, i) => r - gain.value[i]),
    scale: reward.map((r, i) => Math.abs(r) + gain.scale[i]),
  };
  return { gain, bias: untilAnchor(excess, classMeans(untilAnchor(excess, nothing()), -1)) };
}
