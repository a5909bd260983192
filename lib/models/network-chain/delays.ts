/**
 * What becomes of those who join, by the method of the tagged customer. Each transition is made
 * again with a tag on every newcomer, which comes off when its service starts. Those still tagged
 * when the instant is over are delayed, and a second chain follows one of them to the end of its wait.
 * One who may yet be pushed out is followed until it leaves, since only those who stay are averaged.
 */
import { Chain } from "../../chains/chain.js";
import { Distribution } from "../../chains/distribution.js";
import { StateSpace } from "../../chains/state-space.js";
import type { Structure } from "../../chains/structure.js";
import { LeakySystem } from "../../numerics/elimination/solve.js";
import { indicesWhere, restrict } from "../../numerics/sparse.js";
import { sum } from "../../numerics/sum.js";
import { LimitError } from "../../support/limit-error.js";
import { explore } from "./explore.js";
import { groupOf, nodeState } from "./groups.js";
import { type Rules, rulesOf } from "./rules.js";
import { type CustomerGroup, type NetworkState, type Outcome, stateOf } from "./state.js";
import { transitionsFrom } from "./transitions.js";

/** The visits of one class to one node, per unit of time. */
export interface Visits {
  served: number;
  reneged: number;
  pushed: number;
  /** Of those not pushed out: who must wait, and who of them start within the time asked for. */
  delayed: number;
  inTime: number;
  /** Where some are pushed out: the mean numbers waiting and present of those who will not be. */
  staying?: { waiting: number; present: number };
}

/** The states that a tagged customer finds itself in once it has joined, with the rate of each. */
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
      const nodes = state.nodes.map(({ customers, servers }, node) =>
        nodeState(
          rules[node],
          customers.flatMap((other) => (other === group ? parts : untagged(other))),
          servers,
        ),
      );
      const index = this.space.add({ ...state, nodes });
      this.rates[index] = (this.rates[index] ?? 0) + rate;
    }
  }
}

/** "reneged" is without having started. "started" is, or has proved, safe from being pushed out. */
type Stage = NetworkState | "started" | "reneged" | "pushed";

/** The chain of one tagged customer at a node. The entries are its first states. */
class Follower {
  readonly #structure: Structure<Stage>;
  /** For each stage, the chance of not being pushed out. */
  #survival: number[];

  constructor(
    rules: Rules,
    private readonly node: number,
    private readonly entries: Entries,
    refuse: (why: string) => LimitError,
    maxStates: number,
  ) {
    const following = rules.map((each) => ({ ...each, tags: "kept" as const }));
    const stepsFrom = (stage: Stage): [Stage, number][] =>
      typeof stage === "string"
        ? []
        : transitionsFrom(following, stage).map(([next, rate]) => [this.#stageOf(next), rate]);
    this.#structure = explore<Stage>(entries.space.states, stepsFrom, maxStates, refuse);
    this.#survival = this.#structure.space.states.map((stage) => +(stage !== "pushed"));
  }

  /** Leaves those who will be pushed out from all that follows. */
  survivors(): Pick<Visits, "delayed" | "staying"> {
    const { rates, space } = this.#structure;
    const here = indicesWhere(space.size, (i) => typeof space.at(i) !== "string");
    const within = restrict(rates, here);
    const system = new LeakySystem(within.rates, within.exit);
    const safely = Array.from(here, (i) => {
      let rate = 0;
      for (let k = rates.rowStart[i]; k < rates.rowStart[i + 1]; k++) {
        const to = space.at(rates.target[k]);
        if (to === "started" || to === "reneged") rate += rates.rate[k];
      }
      return rate;
    });
    const entering = Array.from(here, (i) => this.entries.rates[i] ?? 0);
    const [survival, time] = [system.solve(safely), system.solveLeft(entering)];
    const total = (of: ArrayLike<number>, holds: (tagged: CustomerGroup) => boolean): number =>
      sum(
        survival.map((chance, k) =>
          holds(this.#taggedIn(space.at(here[k])) as CustomerGroup) ? chance * of[k] : 0,
        ),
      );
    here.forEach((i, k) => (this.#survival[i] = survival[k]));
    return {
      delayed: total(entering, ({ tagged }) => tagged === 1),
      staying: {
        waiting: total(time, ({ status }) => status === "waiting"),
        present: total(time, () => true),
      },
    };
  }

  /** The rate of those who must wait, and start within the time. */
  inTime(within: number): number {
    const { space } = this.#structure;
    const isDelayed = (stage: Stage): boolean =>
      stage === "reneged" || this.#taggedIn(stage)?.tagged === 1;
    const flows = space.states.map((stage, i) => (isDelayed(stage) && this.entries.rates[i]) || 0);
    const total = sum(flows);
    if (total === 0) return 0;
    const from = new Distribution(
      space,
      flows.map((flow) => flow / total),
    );
    const law = new Chain(this.#structure).transient(within, from).probabilities;
    return total * sum(law.map((p, i) => (isDelayed(space.at(i)) ? 0 : p * this.#survival[i])));
  }

  #taggedIn(stage: Stage): CustomerGroup | undefined {
    if (typeof stage === "string") return undefined;
    return stage.nodes[this.node].customers.find(({ tagged }) => tagged);
  }

  #stageOf(outcome: Outcome): Stage {
    if (this.#taggedIn(outcome)) return stateOf(outcome);
    const { how, tagged } = outcome.departures?.find(({ tagged }) => tagged) ?? {};
    return how === "pushed" || (how === "reneged" && tagged === 1) ? how : "started";
  }
}

/** For each node, by the name of each class that comes there. */
export function visitsOf(
  law: Distribution<NetworkState>,
  rules: Rules,
  within: number,
  maxStates: number,
): Map<string | undefined, Visits>[] {
  const byClass = <Value>(make: () => Value): Map<string | undefined, Value>[] =>
    rules.map(({ classes }) => new Map([...classes.keys()].map((name) => [name, make()])));
  const visits = byClass<Visits>(() => ({
    served: 0,
    reneged: 0,
    pushed: 0,
    delayed: 0,
    inTime: 0,
  }));
  const entries = byClass(() => new Entries());
  const tagging = rules.map((node) => ({ ...node, tags: "given" as const }));
  law.states.forEach((state, index) => {
    if (law.probabilities[index] === 0) return;
    for (const [next, rate] of transitionsFrom(tagging, state)) {
      const flow = law.probabilities[index] * rate;
      for (const { node, class: name, how } of next.departures ?? []) {
        (visits[node].get(name ?? undefined) as Visits)[how] += flow;
      }
      next.nodes.forEach(({ customers }, node) => {
        for (const group of customers) {
          if (!group.tagged || flow === 0) continue;
          (visits[node].get(group.class) as Visits).delayed += flow * group.count;
          if (within === 0 && !rulesOf(rules[node], group).mayBePushed) continue;
          entries[node].get(group.class)?.add(rules, stateOf(next), group, flow);
        }
      });
    }
  });
  entries.forEach((classes, node) => {
    for (const [name, each] of classes) {
      if (each.rates.length === 0) continue;
      const own = visits[node].get(name) as Visits;
      const { mayBePushed } = rulesOf(rules[node], { class: name });
      const refuse = (why: string): LimitError =>
        new LimitError(
          `${mayBePushed ? "pushOut" : "within"} needs a chain that follows one customer through the queue of nodes[${node}], and ${why}. ` +
            `Raise maxStates, ${mayBePushed ? "read stationary()" : "leave within out"}, or use simulate.`,
        );
      const follower = new Follower(rules, node, each, refuse, maxStates);
      if (mayBePushed) Object.assign(own, follower.survivors());
      if (within > 0) own.inTime = follower.inTime(within);
    }
  });
  return visits;
}
