/** The kinds of event, numbered in the order in which simultaneous ones happen. */
export const SERVICE_END = 0;
export const RENEGE = 1;
export const ARRIVAL = 2;

/** An entry of a calendar. Its owner keeps and reuses it, so that events allocate nothing. */
export class Timer<Owner = unknown> {
  due = Infinity;
  kind = SERVICE_END;
  ticket = 0;
  slot = 0;

  constructor(readonly owner: Owner) {}
}

const NEVER = new Timer(undefined);

function precedes(a: Timer, b: Timer): boolean {
  if (a.due !== b.due) return a.due < b.due;
  return a.kind !== b.kind ? a.kind < b.kind : a.ticket < b.ticket;
}

/**
 * Timers in a binary heap: by time, then by kind, then in the order they were added. Most events
 * add another straight away, so `take` leaves the root vacant for it, which saves one sift in two.
 */
export class Calendar<Owner = unknown> {
  now = 0;
  private readonly timers: Timer<Owner>[] = [];
  private size = 0;
  private vacant = false;
  private tickets = 0;

  clear(): void {
    this.now = 0;
    this.size = 0;
    this.vacant = false;
    this.tickets = 0;
  }

  /** The next timer; it is due at Infinity if the calendar is empty. */
  first(): Timer<Owner> {
    if (this.vacant) this.closeUp();
    return this.size > 0 ? this.timers[0] : (NEVER as Timer<Owner>);
  }

  /** Removes the timer that `first` has just given. */
  take(): void {
    this.vacant = true;
  }

  /** Adds a timer whose `due` and `kind` are set. */
  add(timer: Timer<Owner>): void {
    timer.ticket = this.tickets++;
    if (this.vacant) {
      this.vacant = false;
      this.sink(timer, 0);
    } else {
      this.raise(timer, this.size++);
    }
  }

  cancel(timer: Timer<Owner>): void {
    if (this.vacant) this.closeUp();
    const last = this.timers[--this.size];
    if (last === timer) return;
    if (precedes(last, timer)) this.raise(last, timer.slot);
    else this.sink(last, timer.slot);
  }

  private closeUp(): void {
    this.vacant = false;
    this.sink(this.timers[--this.size], 0);
  }

  private raise(timer: Timer<Owner>, slot: number): void {
    const { timers } = this;
    while (slot > 0) {
      const above = (slot - 1) >> 1;
      const parent = timers[above];
      if (!precedes(timer, parent)) break;
      timers[slot] = parent;
      parent.slot = slot;
      slot = above;
    }
    timers[slot] = timer;
    timer.slot = slot;
  }

  private sink(timer: Timer<Owner>, slot: number): void {
    const { timers, size } = this;
    for (let below = 2 * slot + 1; below < size; below = 2 * slot + 1) {
      if (below + 1 < size && precedes(timers[below + 1], timers[below])) below++;
      const child = timers[below];
      if (!precedes(child, timer)) break;
      timers[slot] = child;
      child.slot = slot;
      slot = below;
    }
    timers[slot] = timer;
    timer.slot = slot;
  }
}
