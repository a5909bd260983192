import type { RandomStream } from "../../random/stream.js";
import type { CheckedNode } from "../../network/description.js";
import type { Context } from "./context.js";
import type { Customer, Standing } from "./customer.js";
import { CustomerList } from "./list.js";
import { Station } from "./station.js";

/** A node at which each server has its own line. A customer's `server` is the line it is in. */
export class SeparateLines<Class extends Standing> extends Station<Class> {
  private readonly lines: CustomerList[];
  /** The length of each line, counting the customer at its server. */
  private readonly lengths: Int32Array;
  private readonly stream: RandomStream;

  constructor(index: number, node: CheckedNode, context: Context) {
    super(index, node, context);
    this.lines = Array.from({ length: node.mostServers }, () => new CustomerList());
    this.lengths = new Int32Array(node.mostServers);
    this.stream = context.choices;
  }

  override clear(): void {
    super.clear();
    for (const line of this.lines) line.clear();
    this.lengths.fill(0);
  }

  /** An idle server never takes from another's line, except by jockeying, which is immediate. */
  override expectsServer(): boolean {
    return false;
  }

  protected override seat(customer: Customer): void {
    const atRandom = this.node.queuePerServer?.join === "random";
    const line = atRandom ? Math.floor(this.stream.next() * this.lines.length) : this.extreme(-1);
    customer.server = line;
    if (this.lengths[line]++ === 0) return this.start(customer);
    this.wait(customer);
    this.lines[line].add(customer);
    if (atRandom) this.jockey();
  }

  protected override handOver(server: number): void {
    this.lengths[server]--;
    const next = this.lines[server].take();
    if (next !== undefined) this.call(next);
    this.jockey();
  }

  protected override withdraw(customer: Customer): void {
    this.lengths[customer.server]--;
    this.lines[customer.server].remove(customer);
    this.jockey();
  }

  /** Lines differed by one at most before the last change, so one move is enough. */
  private jockey(): void {
    if (!this.node.queuePerServer?.jockeying) return;
    const from = this.extreme(1);
    const to = this.extreme(-1);
    if (this.lengths[from] - this.lengths[to] < 2) return;
    const customer = this.lines[from].last as Customer;
    this.lines[from].remove(customer);
    this.lengths[from]--;
    customer.server = to;
    if (this.lengths[to]++ === 0) this.call(customer);
    else this.lines[to].add(customer);
  }

  /** The longest line (sign 1) or the shortest (sign −1), with ties equally likely. */
  private extreme(sign: number): number {
    const { lengths } = this;
    let best = 0;
    for (let line = 1, ties = 1; line < lengths.length; line++) {
      const lead = sign * (lengths[line] - lengths[best]);
      if (lead > 0) ties = 1;
      if (lead > 0 || (lead === 0 && this.stream.next() * ++ties < 1)) best = line;
    }
    return best;
  }
}
