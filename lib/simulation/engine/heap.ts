import { precedes, type Timer } from "./timer.js";

/** A binary heap of timers, from which any can be removed. */
export class Heap<Owner = unknown> {
  size = 0;
  private readonly timers: Timer<Owner>[] = [];

  clear(): void {
    this.size = 0;
  }

  first(): Timer<Owner> | undefined {
    return this.size > 0 ? this.timers[0] : undefined;
  }

  /** The one that comes last, which is among the leaves. */
  last(): Timer<Owner> | undefined {
    let last = this.first();
    for (let slot = this.size >> 1; slot < this.size; slot++) {
      if (precedes(last as Timer<Owner>, this.timers[slot])) last = this.timers[slot];
    }
    return last;
  }

  /** Removes and returns the first. */
  take(): Timer<Owner> | undefined {
    const first = this.first();
    if (first !== undefined) this.remove(first);
    return first;
  }

  add(timer: Timer<Owner>): void {
    this.raise(timer, this.size++);
  }

  has(timer: Timer<Owner>): boolean {
    return timer.slot < this.size && this.timers[timer.slot] === timer;
  }

  remove(timer: Timer<Owner>): void {
    const last = this.timers[--this.size];
    if (last === timer) return;
    if (precedes(last, timer)) this.raise(last, timer.slot);
    else this.sink(last, timer.slot);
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
