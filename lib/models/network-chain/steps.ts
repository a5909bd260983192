/** Turns what happens in an instant, random choices and all, into steps of a chain. */
import { StateSpace } from "../../chains/state-space.js";
import { branches } from "./branches.js";
import { Move } from "./move.js";
import type { Rules } from "./rules.js";
import type { Outcome } from "./state.js";

export type Step = [next: Outcome, rate: number];
export type Action = (move: Move) => void;

function outcomesOf(rules: Rules, [state, rate]: Step, action: Action): Step[] {
  if (rate === 0) return [];
  const outcomes = branches((choose) => {
    const move = new Move(rules, state, choose);
    action(move);
    return move.result();
  });
  return outcomes.map(([next, probability]) => [next, rate * probability]);
}

/** Where `action` can lead from a state, with the rate shared out among the outcomes. */
export function after(rules: Rules, from: Step, action: Action): Step[] {
  return outcomesOf(rules, from, (move) => {
    action(move);
    move.settle();
  });
}

/**
 * One part of an instant in which several customers move, to be followed by `settled`. Steps to the
 * same state are added up, so that the choices of one customer do not multiply those of the next.
 */
export function andThen(rules: Rules, steps: readonly Step[], action: Action): Step[] {
  const outcomes = steps.flatMap((step) => outcomesOf(rules, step, action));
  if (outcomes.length < 2) return outcomes;
  const space = new StateSpace<Outcome>();
  const totals: Step[] = [];
  for (const [next, rate] of outcomes) (totals[space.add(next)] ??= [next, 0])[1] += rate;
  return totals;
}

/** Ends the instant. */
export function settled(rules: Rules, steps: Step[]): Step[] {
  if (!rules.some(({ serviceBatch, breakdowns }) => serviceBatch ?? breakdowns)) return steps;
  return andThen(rules, steps, (move) => move.settle());
}
