/**
 * The times at which services end, earliest first, in a calendar queue: time is cut
 * into slots that hold about one end each, and the slots share a ring of short sorted lists.
 */
export class EndTimes {
  size = 0;
  /** Entry 0 holds Infinity and closes every list. */
  readonly #times: Float64Array;
  readonly #next: Int32Array;
  readonly #heads: Int32Array;
  readonly #slotsAMinute: number;
  /** The first of the list of unused entries. */
  #free = 1;
  /** No end is in an earlier slot. */
  #slot = 0;

  /** It holds up to `capacity` times, which are 0 or more and usually about `gap` apart. */
  constructor(capacity: number, gap: number) {
    this.#times = new Float64Array(capacity + 1).fill(Infinity);
    this.#next = new Int32Array(capacity + 1);
    for (let entry = 1; entry < capacity; entry++) this.#next[entry] = entry + 1;
    this.#heads = new Int32Array(2 ** Math.ceil(Math.log2(4 * capacity)));
    this.#slotsAMinute = 1 / gap;
  }

  add(time: number): void {
    const times = this.#times;
    const next = this.#next;
    const slot = Math.floor(time * this.#slotsAMinute);
    if (slot < this.#slot) this.#slot = slot;
    const list = slot & (this.#heads.length - 1);
    const entry = this.#free;
    this.#free = next[entry];
    times[entry] = time;
    let before = 0;
    let after = this.#heads[list];
    for (; times[after] < time; after = next[after]) before = after;
    next[entry] = after;
    if (before === 0) this.#heads[list] = entry;
    else next[before] = entry;
    this.size++;
  }

  /** There must be one. */
  earliest(): number {
    const times = this.#times;
    const heads = this.#heads;
    for (let slot = this.#slot; ; slot++) {
      const time = times[heads[slot & (heads.length - 1)]];
      if (time * this.#slotsAMinute >= slot + 1) continue;
      this.#slot = slot;
      return time;
    }
  }

  /** Removes the time that `earliest` has just given. */
  remove(): void {
    const list = this.#slot & (this.#heads.length - 1);
    const entry = this.#heads[list];
    this.#heads[list] = this.#next[entry];
    this.#next[entry] = this.#free;
    this.#free = entry;
    this.size--;
  }
}
