/** What a simulation may use. Past these it stops with an error, before memory runs out. */

/** Customers in the network at once. */
export const MOST_PRESENT = 2_000_000;

/** Rows of per-customer records, over all replications. */
export const MOST_RECORDS = 5_000_000;

/** Numbers kept over all replications: about twenty for each node, and those asked for. */
export const MOST_TOTALS = 50_000_000;

export const MOST_NODES = 1000;
