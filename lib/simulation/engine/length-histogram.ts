import type { Calendar } from "./calendar.js";

/** The time that a node spends with each number present. */
export class LengthHistogram {
  private times: number[] = [];
  private since = 0;

  constructor(
    private readonly station: { readonly present: number },
    private readonly calendar: Calendar,
  ) {}

  /** Called just before the number present changes. */
  note(): void {
    const { times } = this;
    const { now } = this.calendar;
    const { present } = this.station;
    if (now === this.since) return;
    while (times.length <= present) times.push(0);
    times[present] += now - this.since;
    this.since = now;
  }

  begin(): void {
    this.times = [];
    this.since = this.calendar.now;
  }

  /** The times since `begin`. */
  close(): number[] {
    this.note();
    const { times } = this;
    this.begin();
    return times;
  }
}
