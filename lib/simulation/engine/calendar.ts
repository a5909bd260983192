import { Heap } from "./heap.js";
import { BATCH_START, precedes, Timer } from "./timer.js";

/** Up to about this length, a sorted list is quicker than a heap. */
const LONGEST_LIST = 12;

/**
 * The clock and the events to come: by time, then by kind, then in the order they were booked. A
 * small network never has more than a few, which stay in a sorted list; a heap takes the overflow.
 */
export class Calendar {
  now = NaN;
  /** Times that differ by less than this share of them are taken as equal. */
  readonly tolerance: number = 0;
  /** The list is a ring through this timer, which is never due. */
  private readonly end: Timer = new Timer(undefined);
  private listed = 0;
  private readonly overflow = new Heap();
  private tickets = 0;

  constructor() {
    this.end.kind = BATCH_START + 1;
  }

  clear(): void {
    this.now = 0;
    this.end.later = this.end;
    this.listed = this.tickets = 0;
    this.overflow.clear();
  }

  get size(): number {
    return this.listed + this.overflow.size;
  }

  /** Tells it the next time that is known exactly: a change of shift, or the end of a stretch. */
  aimAt?(landmark: number): void;

  /** The next timer; it is due at Infinity if the calendar is empty. */
  first(): Timer {
    return this.overflow.size === 0 ? this.end.later : this.firstOfBoth();
  }

  /** Removes the timer that `first` has just given, and moves the clock to it. */
  reach(timer: Timer): void {
    const { end } = this;
    this.now = timer.due;
    if (timer !== end.later) return this.overflow.remove(timer);
    end.later = timer.later;
    this.listed--;
  }

  /** Adds a timer whose `due` and `kind` are set. */
  add(timer: Timer): void {
    timer.ticket = this.tickets++;
    if (this.listed === LONGEST_LIST) return this.overflow.add(timer);
    const { due } = timer;
    let earlier = this.end;
    let { later } = earlier;
    while (later.due < due || (later.due === due && later.kind <= timer.kind)) {
      earlier = later;
      later = later.later;
    }
    earlier.later = timer;
    timer.later = later;
    this.listed++;
  }

  cancel(timer: Timer): void {
    if (this.overflow.has(timer)) return this.overflow.remove(timer);
    let earlier = this.end;
    while (earlier.later !== timer) earlier = earlier.later;
    earlier.later = timer.later;
    this.listed--;
  }

  private firstOfBoth(): Timer {
    const overflowed = this.overflow.first() as Timer;
    return precedes(overflowed, this.end.later) ? overflowed : this.end.later;
  }
}
