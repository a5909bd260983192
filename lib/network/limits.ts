/** How large a network may be, whichever method reads it. */

export const MOST_NODES = 1000;

/** Customers in the network at once. */
export const MOST_PRESENT = 2_000_000;
