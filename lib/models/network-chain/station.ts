/** One node during a move: who takes which server, line or place in the queue. */
import { anyOf, type Choose } from "./branches.js";
import { groupOf, nodeState, orderMatters } from "./groups.js";
import { type NodeRules, rulesOf } from "./rules.js";
import type { Customer, CustomerGroup, Identity, NodeState } from "./state.js";

export class Station {
  constructor(
    readonly rules: NodeRules,
    public state: NodeState,
    private readonly choose: Choose,
  ) {}

  get isFull(): boolean {
    return this.state.present >= this.rules.capacity;
  }

  admit(identity: Identity): void {
    const { queuePerServer, speeds, servers, discipline } = this.rules;
    const newcomer: Customer = {
      class: identity.class,
      home: identity.home,
      status: "waiting",
      tagged: this.rules.tagsNewcomers ? 1 : undefined,
    };
    if (queuePerServer) {
      const lengths = this.#lineLengths();
      const open = queuePerServer.join === "random" ? [...lengths.keys()] : least(lengths);
      this.#joinLine(newcomer, anyOf(open, this.choose));
      this.#jockey();
    } else if (this.state.serving + this.state.blocked < servers) {
      this.#start(newcomer, speeds && this.#fastestIdle(speeds));
    } else if (!this.#displaceFor(newcomer)) {
      this.#add(newcomer, discipline === "lifo" ? "front" : "back");
    }
  }

  /** One of `group` leaves the node. Its server, if it had one, takes the next who is waiting. */
  release(group: CustomerGroup): void {
    this.#remove(group);
    const next = group.status === "waiting" ? undefined : this.#nextFor(group.server);
    if (next) {
      this.#remove(next);
      this.#start(next, group.server);
    }
    this.#jockey();
  }

  /** One of `group`, any with the same chance, becomes `changed` and keeps its place. */
  change(group: CustomerGroup, changed: Customer): void {
    const ordered = changed.status === group.status && orderMatters(this.rules, group);
    const ahead = ordered ? this.choose(new Array<number>(group.count).fill(1)) : 0;
    const parts = [
      groupOf(group, ahead),
      groupOf(changed),
      groupOf(group, group.count - ahead - 1),
    ];
    this.#hold(this.state.customers.flatMap((other) => (other === group ? parts : other)));
  }

  /** Those blocked for `destination` each move up one place in the order. */
  moveUp(destination: number): void {
    const moved = (group: CustomerGroup): CustomerGroup =>
      group.destination === destination ? { ...group, behind: Number(group.behind) - 1 } : group;
    if (this.state.blocked > 0) this.#hold(this.state.customers.map(moved));
  }

  #hold(groups: readonly CustomerGroup[]): void {
    this.state = nodeState(this.rules, groups);
  }

  #add(customer: Customer, end: "front" | "back"): void {
    const [added, others] = [groupOf(customer), this.state.customers];
    this.#hold(end === "front" ? [added, ...others] : [...others, added]);
  }

  #remove(group: CustomerGroup): void {
    const fewer = groupOf(group, group.count - 1);
    this.#hold(this.state.customers.map((other) => (other === group ? fewer : other)));
  }

  #start(customer: Customer, server: number | undefined): void {
    const { class: name, home, servicePhase } = customer;
    this.#add({ status: "serving", class: name, home, servicePhase, server }, "back");
  }

  #priority(customer: Customer): number {
    return rulesOf(this.rules, customer).priority;
  }

  #nextFor(server: number | undefined): CustomerGroup | undefined {
    const { queuePerServer, discipline } = this.rules;
    const waiting = this.state.customers.filter(({ status }) => status === "waiting");
    if (queuePerServer) return waiting.find((group) => group.server === server);
    if (discipline !== "random" || waiting.length === 0 || waiting[0].interrupted)
      return waiting[0];
    const first = waiting.filter((group) => this.#priority(group) === this.#priority(waiting[0]));
    return first[this.choose(first.map(({ count }) => count))];
  }

  #fastestIdle(speeds: readonly number[]): number {
    const lengths = this.#lineLengths();
    return least(speeds.map((speed, server) => (lengths[server] > 0 ? Infinity : -speed)))[0];
  }

  /** Those in service are listed by priority and then by start, so the last is the one to go. */
  #displaceFor(newcomer: Customer): boolean {
    if (!this.rules.preemptive) return false;
    const last = this.state.customers.findLast(({ status }) => status === "serving");
    if (last === undefined || this.#priority(last) <= this.#priority(newcomer)) return false;
    this.#remove(last);
    const interrupted = this.rules.discipline === "fifo" ? undefined : true;
    this.#add({ ...last, status: "waiting", server: undefined, interrupted }, "front");
    this.#start(newcomer, last.server);
    return true;
  }

  #lineLengths(): number[] {
    const lengths = new Array<number>(this.rules.servers).fill(0);
    for (const { server, count } of this.state.customers) {
      if (server !== undefined) lengths[server] += count;
    }
    return lengths;
  }

  #joinLine(customer: Customer, server: number): void {
    if (this.#lineLengths()[server] === 0) this.#start(customer, server);
    else this.#add({ ...customer, server }, "back");
  }

  #jockey(): void {
    while (this.rules.queuePerServer?.jockeying) {
      const lengths = this.#lineLengths();
      const [shortest, longest] = [least(lengths), least(lengths.map((length) => -length))];
      if (lengths[longest[0]] - lengths[shortest[0]] < 2) return;
      const from = anyOf(longest, this.choose);
      const last = this.state.customers.findLast(({ server }) => server === from) as CustomerGroup;
      this.#remove(last);
      this.#joinLine(last, anyOf(shortest, this.choose));
    }
  }
}

/** The positions of the least value. */
function least(values: readonly number[]): number[] {
  const lowest = Math.min(...values);
  return [...values.keys()].filter((i) => values[i] === lowest);
}
