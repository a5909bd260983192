/** The states at time 0. There are several if a first phase, or a line, is chosen at random. */
import { range } from "d3-array";
import { grouped } from "../../support/number-text.js";
import { nodeState } from "./groups.js";
import type { Rules, Source } from "./rules.js";
import { tooLarge } from "./size.js";
import type { NetworkState, OutsideGroup } from "./state.js";
import { type Action, andThen, settled, type Step } from "./steps.js";

/** Finding the states at time 0 may take this many moves for each state that the chain may have. */
const MOVES_PER_STATE = 5;

/** A Poisson stream has nothing to remember. Any other source is counted by phase in the state. */
function isPoisson({ clock, population }: Source): boolean {
  return clock.count === 1 && population === undefined;
}

/** Each state with its probability. */
export function openingStates(rules: Rules, maxStates: number): Step[] {
  const outside: OutsideGroup[] = [];
  const actions: [times: number, Action][] = [];
  rules.forEach(({ classes, breakdowns, servers }, node) => {
    for (const [name, { source }] of classes) {
      if (source === undefined || isPoisson(source)) continue;
      const { clock, population = 1 } = source;
      const sure = clock.starts.length === 1 ? clock.starts[0][0] : undefined;
      for (const phase of range(clock.count)) {
        const count = phase === sure ? population : 0;
        outside.push({ node, ...(name === undefined ? {} : { class: name }), phase, count });
      }
      if (sure === undefined) actions.push([population, (move) => move.beginOutside(node, name)]);
    }
    for (const server of breakdowns ? range(servers) : []) {
      actions.push([1, (move) => move.stations[node].setWorking(server, true)]);
    }
    const byPriority = [...classes].sort(([, a], [, b]) => a.priority - b.priority);
    for (const [name, { initialCustomers = 0 }] of byPriority) {
      actions.push([initialCustomers, (move) => move.stations[node].admit({ class: name })]);
    }
  });
  const nodes = rules.map((node) =>
    nodeState(node, [], node.breakdowns && range(node.servers).map(() => ({ working: true }))),
  );
  const empty: NetworkState = { deadlocked: false, nodes, ...(outside.length > 0 && { outside }) };
  let steps: Step[] = [[empty, 1]];
  let moves = 0;
  for (const [times, action] of actions) {
    for (let time = 0; time < times; time++) {
      if ((moves += steps.length) > MOVES_PER_STATE * Math.max(maxStates, 1000)) {
        throw tooLarge(`listing its states at time 0 takes more than ${grouped(moves - 1)} steps`);
      }
      steps = andThen(rules, steps, action);
    }
  }
  return settled(rules, steps);
}
