import type { Sampler } from "./sampler.js";
import { Timer } from "./timer.js";

/** All that a node needs to know of a customer's class. */
export interface Standing {
  /** The rank of its priority at the node, from 0. */
  readonly level: number;
  readonly patience: Sampler | undefined;
}

/** Where a customer came from. */
export interface Origin<Class> {
  readonly profile: Class;
  /** Set if those who leave the network come back from here. */
  readonly population: { sendAway(): void } | undefined;
}

/** Inside a node its class is just a `Standing`. What moves it between nodes sees a `Profile`. */
export class Customer<Class extends Standing = Standing> {
  /** The end of its service, or of its patience. */
  readonly timer: Timer<Customer> = new Timer(this);
  state: "outside" | "waiting" | "serving" | "blocked" = "outside";
  /** Where it is bound while blocked. */
  destination: Class | undefined = undefined;
  arrivedAt = NaN;
  /** When its service first began on this visit; Infinity until then. */
  startedAt = NaN;
  /** When it last began to wait, or was blocked. */
  since = NaN;
  /** The length of its finished spells of waiting on this visit. */
  waited = NaN;
  /** The work that remains, as of the last start of service. */
  work = NaN;
  server = -1;
  /** Its row of the records, if they are kept. */
  row = -1;
  /** Its place in a waiting room that is not a list. */
  place = 0;
  /** Its neighbours in the one list it is in. */
  ahead: this | undefined = undefined;
  behind: this | undefined = undefined;

  constructor(
    public profile: Class,
    public source: Origin<Class>,
  ) {}
}
