/** One node during a move: who takes which server, line or place in the queue. */
import { anyOf, type Choose } from "./branches.js";
import { groupOf, nodeState, orderMatters } from "./groups.js";
import { begin, type Phases } from "./phases.js";
import { type NodeRules, rulesOf } from "./rules.js";
import { areAlike, idleServer, isNumbered, renumbered, roomAt } from "./servers.js";
import type { Customer, CustomerGroup, Identity, NodeState } from "./state.js";

/** Those whom a customer of this priority could push out. Each status is in its own order. */
export function victimsAt(rules: NodeRules, node: NodeState, priority: number): CustomerGroup[] {
  if (!rules.pushOut) return [];
  return node.customers.filter(
    (group) =>
      rulesOf(rules, group).priority > priority &&
      (group.status === "waiting" || (group.status === "serving" && rules.pushesOutOfService)),
  );
}

export class Station {
  constructor(
    readonly rules: NodeRules,
    public state: NodeState,
    private readonly choose: Choose,
  ) {}

  get isFull(): boolean {
    return roomAt(this.rules, this.state) <= 0;
  }

  admit({ class: name, home, homeClass }: Identity): void {
    const { queuePerServer, discipline, tags } = this.rules;
    const tagged = tags === "given" ? 1 : undefined;
    const newcomer: Customer = { class: name, home, homeClass, status: "waiting", tagged };
    if (queuePerServer) {
      const lengths = this.#lineLengths();
      const open = queuePerServer.join === "random" ? [...lengths.keys()] : least(lengths);
      this.#joinLine(this.#waiting(newcomer), anyOf(open, this.choose));
      this.#jockey();
    } else if (!this.#startAtOnce(newcomer)) {
      this.#add(this.#waiting(newcomer), discipline === "lifo" ? "front" : "back");
    }
  }

  /** One of `group` leaves the node. Its server, if it had one, takes the next who is waiting. */
  release(group: CustomerGroup): void {
    this.remove(group);
    if (group.status !== "waiting") this.#callNext(group.server);
    this.#jockey();
  }

  /** Takes out one of `group`, and does no more. */
  remove(group: CustomerGroup): void {
    const fewer = groupOf(group, group.count - 1);
    this.#hold(this.state.customers.map((other) => (other === group ? fewer : other)));
  }

  /** Whom `newcomer` pushes out, if anyone: those who wait are listed last, and the weakest last. */
  victimOf(newcomer: Identity): CustomerGroup | undefined {
    const victims = victimsAt(this.rules, this.state, this.#priority(newcomer));
    const last = victims.at(-1);
    if (last?.status !== "waiting" || orderMatters(this.rules, last)) return last;
    return this.#anyLike(last, victims);
  }

  setPhase(server: number, working: boolean, phase: number | undefined): void {
    const servers = this.state.servers?.with(
      server,
      phase === undefined ? { working } : { working, phase },
    );
    this.state = { ...this.state, servers };
  }

  /** A server begins an uptime or a repair. */
  setWorking(server: number, working: boolean): void {
    const clock = this.rules.breakdowns?.[working ? "uptime" : "repair"] as Phases;
    this.setPhase(server, working, begin(clock, this.choose));
    if (working) return this.#callNext(server);
    const served = this.state.customers.find(
      (group) => group.status === "serving" && group.server === server,
    );
    if (served === undefined) return;
    this.remove(served);
    if (!this.#startAtOnce(served)) this.#sendBack(served);
  }

  /** Free servers take their batches. */
  settle(): void {
    const { rules } = this;
    while (rules.serviceBatch && this.state.waiting > 0) {
      const server = idleServer(rules, this.state);
      if (server === undefined) break;
      for (let member = 0; member < rules.serviceBatch && this.state.waiting > 0; member++) {
        const next = this.#nextFor(server) as CustomerGroup;
        this.remove(next);
        this.#start(next, server, member);
      }
    }
    if (areAlike(rules)) this.state = renumbered(rules, this.state);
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
    this.state = nodeState(this.rules, groups, this.state.servers);
  }

  #add(customer: Customer, end: "front" | "back"): void {
    const [added, others] = [groupOf(customer), this.state.customers];
    this.#hold(end === "front" ? [added, ...others] : [...others, added]);
  }

  /** `customer` as it begins to wait. */
  #waiting(customer: Customer): Customer {
    const { patience } = rulesOf(this.rules, customer);
    return {
      ...customer,
      status: "waiting",
      patiencePhase: patience && begin(patience, this.choose),
    };
  }

  /** `member` is its place in a batch, where only the first has a clock. */
  #start(customer: Customer, server: number | undefined, member?: number): void {
    const { class: name, home, homeClass } = customer;
    const { service, mayBePushed } = rulesOf(this.rules, customer);
    const servicePhase = member
      ? undefined
      : (customer.servicePhase ?? begin(service, this.choose));
    const tagged = customer.tagged && mayBePushed ? 2 : undefined;
    const leads = member === 0 ? 1 : undefined;
    this.#add(
      { status: "serving", class: name, home, homeClass, servicePhase, server, leads, tagged },
      "back",
    );
  }

  /** Whether a server is free, and if so its number, where it has one. */
  #freeServer(): { server?: number } | undefined {
    const { rules, state } = this;
    if (rules.serviceBatch) return undefined;
    if (!isNumbered(rules)) {
      const isFree =
        rules.discipline === "sharing" || state.serving + state.blocked < rules.servers;
      return isFree ? {} : undefined;
    }
    const server = idleServer(rules, state);
    return server === undefined ? undefined : { server };
  }

  #startAtOnce(customer: Customer): boolean {
    const free = this.#freeServer();
    if (free) this.#start(customer, free.server);
    return free !== undefined || this.#displaceFor(customer);
  }

  #callNext(line: number | undefined): void {
    if (this.state.waiting === 0) return;
    const free = this.rules.queuePerServer ? { server: line } : this.#freeServer();
    const next = free && this.#nextFor(line);
    if (next === undefined) return;
    this.remove(next);
    this.#start(next, free?.server);
  }

  #priority(customer: Identity): number {
    return rulesOf(this.rules, customer).priority;
  }

  #nextFor(line: number | undefined): CustomerGroup | undefined {
    const waiting = this.state.customers.filter(({ status }) => status === "waiting");
    if (this.rules.queuePerServer) return waiting.find((group) => group.server === line);
    return orderMatters(this.rules, waiting[0]) ? waiting[0] : this.#anyLike(waiting[0], waiting);
  }

  /** Under "random": any of those who wait with the priority of `one`, and were never interrupted. */
  #anyLike(one: Customer, groups: readonly CustomerGroup[]): CustomerGroup {
    const like = groups.filter(
      (group) =>
        group.status === "waiting" &&
        !group.interrupted &&
        this.#priority(group) === this.#priority(one),
    );
    return like[this.choose(like.map(({ count }) => count))];
  }

  /** Those in service are listed by priority and then by start, so the last is the one to go. */
  #displaceFor(newcomer: Customer): boolean {
    if (!this.rules.preemptive) return false;
    const last = this.state.customers.findLast(({ status }) => status === "serving");
    if (last === undefined || this.#priority(last) <= this.#priority(newcomer)) return false;
    this.remove(last);
    this.#sendBack(last);
    this.#start(newcomer, last.server);
    return true;
  }

  #sendBack(customer: Customer): void {
    const interrupted = this.rules.discipline === "fifo" ? undefined : true;
    this.#add(this.#waiting({ ...customer, server: undefined, interrupted }), "front");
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
      this.remove(last);
      this.#joinLine(last, anyOf(shortest, this.choose));
    }
  }
}

/** The positions of the least value. */
function least(values: readonly number[]): number[] {
  const lowest = Math.min(...values);
  return [...values.keys()].filter((i) => values[i] === lowest);
}
