import { Xoshiro } from "../../random/stream.js";
import type { RandomVariable } from "../../random/variable.js";
import { Calendar } from "./calendar.js";
import type { Customer } from "./customer.js";
import { Sampler } from "./sampler.js";
import type { Ending } from "./tally.js";

/** An optional measurement that follows each visit. */
export interface Observer {
  /** `outside` is false for a customer who comes from a node. */
  arrived(customer: Customer, outside: boolean): void;
  /** Called before the customer moves on, with its `destination` set if it has one. */
  ended(customer: Customer, ending: Ending): void;
}

/** What all the parts of one simulation share. */
export class Context {
  readonly calendar = new Calendar();
  // Arrivals and work have streams of their own, so that two designs run on one seed meet the same
  // customers (common random numbers).
  readonly arrivals = new Xoshiro();
  readonly work = new Xoshiro();
  readonly choices = new Xoshiro();
  private readonly samplers: Sampler[] = [];

  constructor(
    /** The longest wait that counts towards the service level. */
    readonly within: number,
    /** The time after which nobody arrives, if it is known. */
    readonly horizon: number,
    /** Whether to tell equal servers apart. */
    readonly numbersServers: boolean,
  ) {}

  sampler(name: string, variable: RandomVariable, stream: Xoshiro): Sampler {
    const sampler = new Sampler(name, variable, stream);
    this.samplers.push(sampler);
    return sampler;
  }

  restart(seed: number, replication: number): void {
    this.calendar.clear();
    this.arrivals.restart(seed, replication, 1);
    this.work.restart(seed, replication, 2);
    this.choices.restart(seed, replication, 3);
    for (const sampler of this.samplers) sampler.rewind();
  }
}
