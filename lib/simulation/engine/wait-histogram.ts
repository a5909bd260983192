import type { Cohort } from "./cohort.js";
import type { Customer } from "./customer.js";
import type { Observer } from "./observer.js";
import type { Profile } from "./profile.js";
import type { Ending } from "./tally.js";

/**
 * Replications, or the batches of a lone one, are dealt in turn into this many independent groups,
 * so that memory does not grow with their number.
 */
export const GROUPS = 32;

/**
 * A bin is written as its node, its class, the least and the greatest wait in it, and then its count
 * in each group. This is part of the stored format of a part.
 */
export const BIN = { node: 0, class: 1, least: 2, greatest: 3, counts: 4, width: 4 + GROUPS };

const bits = new DataView(new ArrayBuffer(8));

/** The exponent and the first six binary places: 64 bins to each doubling, and one for 0. */
export function binOf(wait: number): number {
  bits.setFloat64(0, wait);
  return bits.getUint32(0) >>> 14;
}

/** Counts the waits of each class at each node, in bins at most 1.6% wide. */
export class WaitHistogram implements Observer {
  /** The group that visits are counted in; undefined during a warm-up. */
  group: number | undefined = undefined;
  /** How many numbers the bins hold. */
  size = 0;
  private readonly bins: Map<Profile, Map<number, Float64Array>>;

  constructor(
    profiles: readonly Profile[],
    private readonly cohort: Cohort | undefined,
  ) {
    this.bins = new Map(profiles.map((profile) => [profile, new Map()]));
  }

  arrived(): void {
    // A wait is known only when the visit ends.
  }

  ended(customer: Customer<Profile>, ending: Ending): void {
    if (this.group === undefined || (ending !== "served" && ending !== "reneged")) return;
    if (this.cohort?.includes(customer) === false) return;
    const wait = Math.max(0, customer.waited);
    const bin = this.binFor(customer.profile, wait);
    if (wait < bin[BIN.least]) bin[BIN.least] = wait;
    if (wait > bin[BIN.greatest]) bin[BIN.greatest] = wait;
    bin[BIN.counts + this.group]++;
  }

  written(): Float64Array {
    const all = new Float64Array(this.size);
    const bins = [...this.bins.values()].flatMap((ofProfile) => [...ofProfile.values()]);
    bins.forEach((bin, i) => all.set(bin, i * BIN.width));
    return all;
  }

  private binFor(profile: Profile, wait: number): Float64Array {
    const bins = this.bins.get(profile) as Map<number, Float64Array>;
    const key = binOf(wait);
    let bin = bins.get(key);
    if (bin === undefined) {
      bins.set(key, (bin = new Float64Array(BIN.width)));
      bin.set([profile.station.index, profile.classIndex, wait, wait]);
      this.size += BIN.width;
    }
    return bin;
  }
}
