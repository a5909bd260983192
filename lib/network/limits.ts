/** How large a network may be, whichever method reads it. */

export const MOST_NODES = 1000;

/** Customers in the network at once. */
export const MOST_PRESENT = 2_000_000;

/** Servers with breakdowns at one node, each of which has a clock of its own. */
export const MOST_FAILING_SERVERS = 100_000;
