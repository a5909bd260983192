import { Xoshiro } from "../../random/stream.js";
import type { RandomVariable } from "../../random/variable.js";
import { MOST_NODES } from "../../network/limits.js";
import type { Calendar } from "./calendar.js";
import { Sampler } from "./sampler.js";

/** The streams of `randomStream` have the purpose 0. */
const CHOICES = 1;
const ROLES = ["arrivals", "thinning", "batchSize", "service", "patience"] as const;

/** The class and node for which a variable is drawn. */
interface Owner {
  readonly name: string;
  readonly classIndex: number;
  readonly station: { readonly index: number };
}

/** What all the parts of one simulation share. */
export class Context {
  /** For routes, baulking, random order and ties between lines. */
  readonly choices = new Xoshiro();
  private readonly samplers: Sampler[] = [];

  constructor(
    private readonly goal: number,
    /** The time after which nobody arrives, if it is known. */
    readonly horizon: number,
    /** Whether to tell equal servers apart. */
    readonly numbersServers: boolean,
    readonly calendar: Calendar,
  ) {}

  /** The longest wait that counts towards the service level, allowing for the clock's rounding. */
  get within(): number {
    const { tolerance, now } = this.calendar;
    return this.goal + tolerance * now;
  }

  /**
   * Each use of a variable has its own stream, named by its node, class and role. So two designs
   * run on one seed meet the same customers (common random numbers).
   */
  sampler(owner: Owner, role: (typeof ROLES)[number], variable: RandomVariable): Sampler {
    const place = owner.classIndex * MOST_NODES + owner.station.index;
    const purpose = CHOICES + 1 + place * ROLES.length + ROLES.indexOf(role);
    return this.keep(new Sampler(`${owner.name}.${role}`, variable, purpose));
  }

  /** The streams of a node's servers have the purposes below 0. */
  serverSampler(node: number, role: "uptime" | "repair", variable: RandomVariable): Sampler {
    const purpose = -2 * node - (role === "uptime" ? 1 : 2);
    return this.keep(new Sampler(`nodes[${node}].breakdowns.${role}`, variable, purpose));
  }

  restart(seed: number, replication: number): void {
    this.calendar.clear();
    this.choices.restart(seed, replication, CHOICES);
    for (const sampler of this.samplers) sampler.restart(seed, replication);
  }

  private keep(sampler: Sampler): Sampler {
    this.samplers.push(sampler);
    return sampler;
  }
}
