import type { RandomStream } from "../../random/stream.js";
import type { CheckedTraits } from "../../network/description.js";
import type { Context } from "./context.js";
import type { Standing } from "./customer.js";
import { Occupancy } from "./occupancy.js";
import type { Sampler } from "./sampler.js";
import type { Station } from "./station.js";
import { Tally } from "./tally.js";

/** One class at one node: how it behaves there, and what is measured of it. */
export class Profile implements Standing {
  readonly tally = new Tally();
  readonly occupancy = new Occupancy();
  readonly level: number;
  /** The description's check makes sure of this wherever it is drawn from. */
  readonly service: Sampler;
  readonly patience: Sampler | undefined;
  readonly baulking: CheckedTraits["baulking"];
  private destinations: Profile[] = [];
  private readonly thresholds: number[] = [];

  constructor(
    /** Its place in the description, for errors. */
    readonly name: string,
    readonly station: Station<Profile>,
    readonly classIndex: number,
    context: Context,
  ) {
    const { service, patience, baulking, priority } = this.traits;
    this.level = station.priorities.indexOf(priority);
    this.service = (service && context.sampler(this, "service", service)) as Sampler;
    this.patience = patience && context.sampler(this, "patience", patience);
    this.baulking = baulking;
  }

  get traits(): CheckedTraits {
    return this.station.node.classes[this.classIndex];
  }

  /** Takes the profiles of the same class at every node. */
  connect(profiles: readonly Profile[]): void {
    const { routing, exit } = this.traits;
    this.destinations = profiles.filter((_, node) => routing[node] > 0);
    let sum = 0;
    for (const { station } of this.destinations) {
      this.thresholds.push((sum += routing[station.index]));
    }
    if (exit === 0) this.thresholds[this.thresholds.length - 1] = 1;
  }

  /** Where to go after service; undefined is out of the network. */
  route(stream: RandomStream): Profile | undefined {
    return this.destinations.length === 0 ? undefined : this.choose(stream);
  }

  private choose(stream: RandomStream): Profile | undefined {
    const { destinations, thresholds } = this;
    const draw = stream.next();
    for (let i = 0; i < thresholds.length; i++) if (draw < thresholds[i]) return destinations[i];
    return undefined;
  }
}
