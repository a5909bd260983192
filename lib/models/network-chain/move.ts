/** All that happens in the instant when a clock rings: routing, blocking and unblocking. */
import type { Choose } from "./branches.js";
import { hasKnot } from "./knot.js";
import type { NodeRules } from "./rules.js";
import type { CustomerGroup, NetworkState, OutsideGroup } from "./state.js";
import { Station } from "./station.js";

export class Move {
  readonly stations: readonly Station[];
  readonly #rules: readonly NodeRules[];
  #outside: readonly OutsideGroup[] | undefined;

  constructor(rules: readonly NodeRules[], from: NetworkState, choose: Choose) {
    this.#rules = rules;
    this.stations = rules.map((node, i) => new Station(node, from.nodes[i], choose));
    this.#outside = from.outside;
  }

  result(): NetworkState {
    const nodes = this.stations.map(({ state }) => state);
    const state = { deadlocked: hasKnot(this.#rules, nodes), nodes };
    return this.#outside ? { ...state, outside: this.#outside } : state;
  }

  /** Adds `change` to the number of a class who are in `phase` of their time outside `node`. */
  countOutside(node: number, className: string | undefined, phase: number, change: number): void {
    this.#outside = this.#outside?.map((group) =>
      group.node === node && group.class === className && group.phase === phase
        ? { ...group, count: group.count + change }
        : group,
    );
  }

  /** One of `group` leaves the network, served or not. */
  exit(node: number, group: CustomerGroup): void {
    this.stations[node].release(group);
    if (group.home !== undefined) this.countOutside(group.home, group.class, 0, 1);
    this.#offerPlace(node);
  }

  /** One of `group` has been served at `node` and is bound for `destination`. */
  route(node: number, group: CustomerGroup, destination: number): void {
    if (this.stations[destination].isFull) {
      const behind = this.#blockedFor(destination).length;
      const blocked = { ...group, servicePhase: undefined, destination, behind };
      this.stations[node].change(group, { ...blocked, status: "blocked" });
    } else {
      this.stations[node].release(group);
      this.stations[destination].admit(group);
      this.#offerPlace(node);
    }
  }

  #blockedFor(destination: number): { node: number; group: CustomerGroup }[] {
    return this.stations.flatMap(({ state }, node) =>
      state.customers.flatMap((group) =>
        group.destination === destination ? { node, group } : [],
      ),
    );
  }

  /** A free place goes to the customer blocked longest for it, whose own place is then free. */
  #offerPlace(free: number): void {
    if (this.stations.every(({ state }) => state.blocked === 0)) return;
    const first = this.#blockedFor(free).find(({ group }) => group.behind === 0);
    if (first === undefined) return;
    this.stations[first.node].release(first.group);
    for (const station of this.stations) station.moveUp(free);
    this.stations[free].admit(first.group);
    this.#offerPlace(first.node);
  }
}
