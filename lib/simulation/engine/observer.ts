import type { Customer } from "./customer.js";
import type { Profile } from "./profile.js";
import type { Ending } from "./tally.js";

/** An optional measurement that follows each visit. */
export interface Observer {
  /** `outside` is false for a customer who comes from a node. */
  arrived(customer: Customer<Profile>, outside: boolean): void;
  /** Called before the customer moves on, with its `destination` set if it has one. */
  ended(customer: Customer<Profile>, ending: Ending): void;
}
