/**
 * Who must wait, and for how long, by the method of the tagged customer. Each transition is made
 * again with a tag on every newcomer, which comes off when its service starts. Those still tagged
 * when the instant is over are delayed, and a second chain follows one of them to the end of its wait.
 */
import { Chain } from "../../chains/chain.js";
import { Distribution } from "../../chains/distribution.js";
import { StateSpace } from "../../chains/state-space.js";
import { sum } from "../../numerics/sum.js";
import { LimitError } from "../../support/limit-error.js";
import { explore } from "./explore.js";
import { groupOf, nodeState } from "./groups.js";
import type { NodeRules } from "./rules.js";
import type { CustomerGroup, NetworkState } from "./state.js";
import { clockOf, transitionsFrom } from "./transitions.js";

type Rules = readonly NodeRules[];

/** The customers of one class who must wait at one node, per unit of time. */
export interface Delays {
  delayed: number;
  /** Those of them whose service starts within the time asked for. */
  inTime: number;
}

/** The states that a tagged customer finds itself in as its wait begins, with the rate of each. */
class Entries {
  readonly space = new StateSpace<NetworkState>();
  readonly rates: number[] = [];

  /** Tags each member of `group` in turn, and nobody else. */
  add(rules: Rules, state: NetworkState, group: CustomerGroup, rate: number): void {
    const untagged = (other: CustomerGroup, count = other.count): CustomerGroup =>
      groupOf({ ...other, tagged: undefined }, count);
    for (let ahead = 0; ahead < group.count; ahead++) {
      const parts = [
        untagged(group, ahead),
        groupOf(group),
        untagged(group, group.count - ahead - 1),
      ];
      const nodes = state.nodes.map(({ customers }, node) =>
        nodeState(
          rules[node],
          customers.flatMap((other) => (other === group ? parts : untagged(other))),
        ),
      );
      const index = this.space.add({ ...state, nodes });
      this.rates[index] = (this.rates[index] ?? 0) + rate;
    }
  }
}

/** "joining" only leads the search to the entries: the chain is never started there. */
type Stage = NetworkState | "joining" | "started" | "reneged";

function tooLong(node: number, why: string): LimitError {
  return new LimitError(
    `within needs a chain that follows one customer through the queue of nodes[${node}], and ${why}. Raise maxStates, leave within out, or use simulate.`,
  );
}

/** The share of the entries at `node` whose service starts within the time. */
function startingInTime(
  rules: Rules,
  node: number,
  { space: { states }, rates }: Entries,
  within: number,
  maxStates: number,
): number {
  const taggedIn = ({ nodes }: NetworkState): CustomerGroup | undefined =>
    nodes[node].customers.find(({ tagged }) => tagged);
  const stepsFrom = (stage: Stage): [Stage, number][] => {
    if (typeof stage === "string") return stage === "joining" ? states.map((s) => [s, 1]) : [];
    const tagged = taggedIn(stage) as CustomerGroup;
    const { rate, isLast } = clockOf(rules[node], tagged);
    const steps = transitionsFrom(rules, stage, isLast ? tagged : undefined).map(
      ([next, each]): [Stage, number] => [taggedIn(next) ? next : "started", each],
    );
    return isLast ? [...steps, ["reneged", rate]] : steps;
  };
  const chain = new Chain(
    explore<Stage>("joining", stepsFrom, maxStates, (why) => tooLong(node, why)),
  );
  const total = sum(rates);
  const from = new Distribution<Stage>(
    states,
    rates.map((rate) => rate / total),
  );
  return chain.transient(within, from).probabilityOf((stage) => stage === "started");
}

/** For each node, by the name of each class that comes there. */
export function delaysOf(
  law: Distribution<NetworkState>,
  rules: Rules,
  within: number,
  maxStates: number,
): Map<string | undefined, Delays>[] {
  const byClass = <Value>(make: () => Value): Map<string | undefined, Value>[] =>
    rules.map(({ classes }) => new Map([...classes.keys()].map((name) => [name, make()])));
  const delays = byClass<Delays>(() => ({ delayed: 0, inTime: 0 }));
  const entries = byClass(() => new Entries());
  const tagging = rules.map((node) => ({ ...node, tagsNewcomers: true }));
  law.states.forEach((state, index) => {
    for (const [next, rate] of transitionsFrom(tagging, state)) {
      const flow = law.probabilities[index] * rate;
      next.nodes.forEach(({ customers }, node) => {
        for (const group of customers) {
          if (!group.tagged || flow === 0) continue;
          (delays[node].get(group.class) as Delays).delayed += flow * group.count;
          if (within > 0) entries[node].get(group.class)?.add(rules, next, group, flow);
        }
      });
    }
  });
  entries.forEach((classes, node) => {
    for (const [name, each] of classes) {
      if (each.rates.length === 0) continue;
      const own = delays[node].get(name) as Delays;
      own.inTime = own.delayed * startingInTime(rules, node, each, within, maxStates);
    }
  });
  return delays;
}
