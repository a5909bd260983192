import type { CheckedTraits } from "../../network/description.js";
import type { Context } from "./context.js";
import type { Standing } from "./customer.js";
import { Occupancy } from "./occupancy.js";
import { routerAfterService, routerOf, type Profiles, type Router } from "./routers.js";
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
  /** Each is undefined if everyone leaves the network. */
  afterService: Router<Profile> | undefined = undefined;
  afterReneging: Router<Profile> | undefined = undefined;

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

  connect(profiles: Profiles<Profile>): void {
    const { renegeRouting } = this.traits;
    this.afterService = routerAfterService(this, profiles);
    this.afterReneging = renegeRouting && routerOf(renegeRouting, profiles, this.classIndex);
  }
}
