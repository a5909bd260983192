/**
 * The law at the start of a cycle that one cycle of repeating rates leaves unchanged. Running
 * cycle after cycle finds it if the queue forgets quickly. If not, it is the stationary law of
 * the chain that jumps a whole cycle at a time.
 */
import { LimitError } from "../../support/limit-error.js";
import { dtmc } from "../chain.js";
import { roundSignificant } from "../../support/rounding.js";
import { ForwardSolver, MOST_WORK, stretchAt, type QueueRates, type Solved } from "./forward.js";
import { over, type Piece } from "./pieces.js";
import { average } from "./polynomial.js";
import { distance, pointMass, tidy, type Window } from "./window.js";

const LEAST_CYCLES = 100;
/** Above this, the ratio of successive changes is too poor a guide to the distance left. */
const SLOWEST_RATIO = 0.99;
const MOST_STRETCHES = 500_000;
const MOST_STATES = 2 ** 17;

export function periodicLaw(rates: QueueRates, period: number, tolerance: number): Solved {
  const { arrivals, services, abandonments } = totalsOver(rates, period);
  if (arrivals === 0 && services + abandonments === 0) {
    throw new RangeError("Nobody arrives or leaves, so every law is a periodic steady state.");
  }
  if (rates.capacity === Infinity && abandonments === 0 && arrivals >= services * (1 - 1e-12)) {
    const [demand, supply] = [arrivals, services].map((total) => roundSignificant(total));
    throw new RangeError(
      `The queue is unstable: ${demand} arrive in a period, and the servers can finish only ${supply}. Add a capacity or a patienceRate, or use solve.`,
    );
  }
  // When a cycle holds almost no events, a small change is no sign of having settled.
  const eventful = arrivals + services + abandonments > 0.01;
  const settled = eventful ? byRepetition(rates, period, tolerance) : undefined;
  return settled ?? byElimination(rates, period, tolerance);
}

/** The integrals over a cycle of λ, of servers × μ, and of the patience rate. */
function totalsOver(
  rates: QueueRates,
  period: number,
): { arrivals: number; services: number; abandonments: number } {
  const totals = { arrivals: 0, services: 0, abandonments: 0 };
  for (let time = 0, stretches = 1; time < period; stretches++) {
    if (stretches > MOST_STRETCHES) {
      throw new LimitError(
        `The rates change more than ${MOST_STRETCHES} times in a period, which is the limit.`,
      );
    }
    const { arrival, service, patience, servers, end } = stretchAt(rates, time, period);
    const integral = (piece: Piece): number =>
      (end - time) * average(over(piece, time, end - time));
    totals.arrivals += integral(arrival);
    totals.services += integral(service) > 0 ? servers * integral(service) : 0;
    totals.abandonments += integral(patience);
    time = end;
  }
  return totals;
}

/** Changes that shrink by a ratio r a cycle leave r/(1 − r) times the last of them still to come. */
function byRepetition(rates: QueueRates, period: number, tolerance: number): Solved | undefined {
  const solver = new ForwardSolver(rates, tolerance * 1e-6);
  let law = pointMass(0);
  let [change, ratio] = [Infinity, 0];
  // Elimination runs one cycle from each state, so it is the cheaper only after that many.
  for (let cycle = 0; cycle < LEAST_CYCLES + law.mass.length; cycle++) {
    const [next] = solver.solve(law, 0, [period]);
    const before = change;
    change = distance(next.law, law);
    law = next.law;
    // Changes as small as a cycle's own error say nothing about the ratio.
    if (change > 10 * (next.error + Number.EPSILON)) ratio = change / before;
    // The ratio creeps upwards as the queue settles, hence the factor 2.
    const error = (2 * (change + next.error)) / (1 - ratio);
    if (ratio <= SLOWEST_RATIO && error <= tolerance / 4) return { law, error };
    if (ratio > SLOWEST_RATIO && cycle > LEAST_CYCLES) break;
  }
  return undefined;
}

function byElimination(rates: QueueRates, period: number, tolerance: number): Solved {
  const solver = new ForwardSolver(rates, tolerance * 1e-10);
  const rows: Solved[] = [];
  for (let size = 64; size <= MOST_STATES && 2 * solver.work < MOST_WORK; size *= 2) {
    const top = Math.min(size, rates.capacity);
    while (rows.length <= top) rows.push(solver.solve(pointMass(rows.length), 0, [period])[0]);
    const moves = (from: number): [number, number][] =>
      Array.from(rows[from].law.mass, (p, i) => [Math.min(top, rows[from].law.first + i), p]);
    const law = dtmc({ start: 0, transitions: moves }).stationary();
    // The top quarter of a geometric tail outweighs all that was cut off above it.
    const cut = top === rates.capacity ? 0 : law.probabilityOf((present) => present > 0.75 * top);
    if (cut > tolerance / 20) continue;
    // An error made in each cycle lasts as long as the queue remembers. A random walk takes
    // (its variance)/(a step's variance) steps to cross its range, and about 10 of those to forget.
    const stepVariance = law.mean((present) => meanSquareMove(rows[present].law, present));
    const memory = 10 * Math.max(1, law.variance() / (stepVariance || 1));
    const mass = Float64Array.from({ length: top + 1 }, (_, present) => law.at(present));
    const kept = tidy({ first: 0, mass }, tolerance / 1000);
    const error = cut + 2 * kept.dropped + memory * law.mean((present) => rows[present].error);
    return { law: kept.law, error };
  }
  throw new LimitError(
    `The queue is too close to unstable: its periodic steady state reaches beyond ${rows.length - 1} present. Add a capacity.`,
  );
}

function meanSquareMove({ first, mass }: Window, from: number): number {
  return mass.reduce((total, p, i) => total + p * (first + i - from) ** 2, 0);
}
