/** What a simulation may use. Past these it stops with an error, before memory runs out. */

/** Rows of per-customer records, over all replications. */
export const MOST_RECORDS = 5_000_000;

/** Numbers kept over all replications: about twenty for each node, and those asked for. */
export const MOST_TOTALS = 100_000_000;

/** The defaults of `maxEvents`. A run to deadlock gives no sign of how long it has left. */
export const MOST_EVENTS = 10_000_000_000;
export const MOST_EVENTS_TO_DEADLOCK = 30_000_000;

/** Where `precision` stops adding replications, unless `maxReplications` is given. */
export const MOST_REPLICATIONS_FOR_PRECISION = 100_000;
export const MOST_EVENTS_FOR_PRECISION = 500_000_000;

/** A run is stuck after this many events in which nobody leaves, if its end depends on that. */
export const MOST_EVENTS_WITHOUT_DEPARTURE = 20_000_000;

/** Or after this many at one instant, besides ten for each customer present. */
export const MOST_EVENTS_AT_ONCE = 500_000;
