/** The kinds of event, numbered in the order in which simultaneous ones happen. */
export const BREAKDOWN = 0;
export const SERVICE_END = 1;
export const RENEGE = 2;
export const ARRIVAL = 3;
export const BATCH_START = 4;

/** An entry of a calendar or a heap. Its owner keeps and reuses it, so that events allocate nothing. */
export class Timer<Owner = unknown> {
  due = Infinity;
  kind = SERVICE_END;
  ticket = 0;
  /** Its place in a heap. */
  slot = 0;
  /** The next in a calendar's short list. */
  later: Timer<Owner> = this;

  constructor(public owner: Owner) {}
}

/** By time, then by kind, then by ticket. */
export function precedes(a: Timer, b: Timer): boolean {
  if (a.due !== b.due) return a.due < b.due;
  return a.kind !== b.kind ? a.kind < b.kind : a.ticket < b.ticket;
}
