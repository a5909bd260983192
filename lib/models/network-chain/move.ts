/** All that happens in the instant when a clock rings: routing, blocking and unblocking. */
import type { Route } from "../../network/description.js";
import type { Choose } from "./branches.js";
import { hasKnot } from "./knot.js";
import { begin } from "./phases.js";
import { type Onward, type Rules, rulesOf, type Source } from "./rules.js";
import type { CustomerGroup, Departure, Identity, Outcome, OutsideGroup } from "./state.js";
import { Station } from "./station.js";

/** A served customer as its next node will know it. */
function identityOf({ class: name, nextClass, home, homeClass = name }: CustomerGroup): Identity {
  const next = nextClass ?? name;
  const differs = home !== undefined && homeClass !== next;
  return { class: next, home, homeClass: differs ? homeClass : undefined };
}

export class Move {
  readonly stations: readonly Station[];
  readonly #rules: Rules;
  readonly #choose: Choose;
  #outside: readonly OutsideGroup[] | undefined;
  #departures: readonly Departure[] | undefined;

  constructor(rules: Rules, from: Outcome, choose: Choose) {
    this.#rules = rules;
    this.#choose = choose;
    this.stations = rules.map((node, i) => new Station(node, from.nodes[i], choose));
    this.#outside = from.outside;
    this.#departures = from.departures;
  }

  /** Does what comes last in an instant. */
  settle(): void {
    for (const station of this.stations) station.settle();
  }

  result(): Outcome {
    const nodes = this.stations.map(({ state }) => state);
    const state = { deadlocked: hasKnot(this.#rules, nodes), nodes };
    const whole = this.#outside ? { ...state, outside: this.#outside } : state;
    return this.#departures ? { ...whole, departures: this.#departures } : whole;
  }

  /** Adds `change` to the number of a class who are in `phase` of their time outside `node`. */
  countOutside(node: number, className: string | undefined, phase: number, change: number): void {
    this.#outside = this.#outside?.map((group) =>
      group.node === node && group.class === className && group.phase === phase
        ? { ...group, count: group.count + change }
        : group,
    );
  }

  /** Begins the time to an arrival at `node`. */
  beginOutside(node: number, className: string | undefined): void {
    const { clock } = rulesOf(this.#rules[node], { class: className }).source as Source;
    this.countOutside(node, className, begin(clock, this.#choose) ?? 0, 1);
  }

  /** A customer who has no server joins `node`, if there is room or it can make some. */
  enter(node: number, identity: Identity): boolean {
    if (this.stations[node].isFull && !this.#pushOutFor(node, identity)) return false;
    this.stations[node].admit(identity);
    return true;
  }

  /** The service of one of `group` ends. */
  serve(node: number, group: CustomerGroup): void {
    const { onward } = rulesOf(this.#rules[node], group);
    const next: Onward =
      onward[
        this.#choose(
          onward.map(({ probability }) => probability),
          1,
        )
      ];
    const destination = this.#draw(
      next.routeBy?.(this.stations.map(({ state }) => state.present)) ?? next,
    );
    const served = { ...group, nextClass: next.name === group.class ? undefined : next.name };
    if (destination === undefined) {
      this.#release(node, group, "served");
      this.#goHome(group);
    } else if (this.stations[destination].isFull) {
      const behind = this.#blockedFor(destination).length;
      const blocked = { ...served, servicePhase: undefined, leads: undefined, destination, behind };
      this.stations[node].change(group, { ...blocked, status: "blocked" });
      if (!this.#pushOutFor(destination, identityOf(served))) return;
      this.#unblock(destination, behind);
    } else {
      this.#release(node, group, "served");
      this.stations[destination].admit(identityOf(served));
    }
    this.#offerPlace(node);
  }

  /** The patience of one of `group` ends. */
  renege(node: number, group: CustomerGroup): void {
    const { renegeRouting } = rulesOf(this.#rules[node], group);
    const destination = renegeRouting && this.#draw(renegeRouting);
    this.#release(node, group, "reneged");
    if (destination === undefined || !this.enter(destination, group)) this.#goHome(group);
    this.#offerPlace(node);
  }

  #draw({ routing, exit }: Route): number | undefined {
    const index = this.#choose([...routing, exit], 1);
    return index < routing.length ? index : undefined;
  }

  #release(node: number, group: CustomerGroup, how: Departure["how"]): void {
    if (how === "pushed") this.stations[node].remove(group);
    else this.stations[node].release(group);
    if (this.#rules[node].tags === undefined) return;
    const departure = { node, class: group.class ?? null, how, tagged: group.tagged ?? 0 } as const;
    this.#departures = [...(this.#departures ?? []), departure];
  }

  #goHome({ home, homeClass, class: name }: Identity): void {
    if (home !== undefined) this.beginOutside(home, homeClass ?? name);
  }

  #pushOutFor(node: number, newcomer: Identity): boolean {
    const victim = this.stations[node].victimOf(newcomer);
    if (victim === undefined) return false;
    this.#release(node, victim, "pushed");
    this.#goHome(victim);
    return true;
  }

  #blockedFor(destination: number): { node: number; group: CustomerGroup }[] {
    return this.stations.flatMap(({ state }, node) =>
      state.customers.flatMap((group) =>
        group.destination === destination ? { node, group } : [],
      ),
    );
  }

  /** Moves the customer who has `behind` others blocked longer for `destination`. Gives its node. */
  #unblock(destination: number, behind: number): number | undefined {
    const mover = this.#blockedFor(destination).find(({ group }) => group.behind === behind);
    if (mover === undefined) return undefined;
    this.#release(mover.node, mover.group, "served");
    if (behind === 0) for (const station of this.stations) station.moveUp(destination);
    this.stations[destination].admit(identityOf(mover.group));
    return mover.node;
  }

  /** Each free place goes to the customer blocked longest for it, whose own place is then free. */
  #offerPlace(free: number): void {
    while (this.stations.some(({ state }) => state.blocked > 0) && !this.stations[free].isFull) {
      const origin = this.#unblock(free, 0);
      if (origin === undefined) return;
      this.#offerPlace(origin);
    }
  }
}
