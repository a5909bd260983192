/**
 * Three gaps of 1/6 and a service of 1/2 should end together, but in floating point they miss by a
 * last digit, and the order of the two events would depend on the unit of time.
 */
import type { Arrivals, CheckedNetwork } from "../../network/description.js";
import { isRandomVariable, type RandomVariable } from "../../random/variable.js";
import { Calendar } from "./calendar.js";
import type { Timer } from "./timer.js";

/** Times that differ by less than this share are one instant. It is 256 to 512 last digits. */
const TOLERANCE = 2 ** -44;

/** Whether a variable may take some one value with a probability above 0. */
export function hasAtoms(variable: RandomVariable | undefined): boolean {
  if (variable === undefined) return false;
  if (variable.kind === "mixture") return variable.components.some(hasAtoms);
  return ["constant", "empirical", "sequence", "geometric", "custom"].includes(variable.kind);
}

function comesOnTime(arrivals: Arrivals): boolean {
  if (isRandomVariable(arrivals)) return hasAtoms(arrivals);
  return "timeAway" in arrivals ? hasAtoms(arrivals.timeAway) : "times" in arrivals;
}

/**
 * Whether two different sums of times can be equal. Repeats of one constant after a random arrival
 * are the same sum, so M/D/c needs no care.
 */
function mayTie({ nodes }: CheckedNetwork): boolean {
  let fixed = 0;
  for (const { classes, breakdowns, speeds, speedUp, discipline, servers } of nodes) {
    if (hasAtoms(breakdowns?.uptime) || hasAtoms(breakdowns?.repair)) return true;
    const rescales = speeds || speedUp || discipline === "sharing" || typeof servers === "object";
    for (const { arrivals, service, patience, initialCustomers, batchSize } of classes) {
      if (arrivals !== undefined && comesOnTime(arrivals)) return true;
      for (const time of [service, patience].filter(hasAtoms)) {
        const alone = time?.kind === "constant" && !(rescales || initialCustomers || batchSize);
        fixed += alone ? 1 : 2;
      }
    }
  }
  return fixed > 1;
}

export function calendarFor(network: CheckedNetwork): Calendar {
  return mayTie(network) ? new TiedCalendar() : new Calendar();
}

/** A calendar that gives one time to the events that only rounding keeps apart. */
class TiedCalendar extends Calendar {
  override readonly tolerance = TOLERANCE;
  /** The time of the events last drawn together. */
  private instant = NaN;
  private landmark = NaN;
  private readonly tied: Timer[] = [];

  override clear(): void {
    super.clear();
    this.instant = this.landmark = NaN;
  }

  override aimAt(landmark: number): void {
    if (landmark !== this.landmark) this.instant = NaN;
    this.landmark = landmark;
  }

  override add(timer: Timer): void {
    if (this.isNear(timer.due, this.instant)) timer.due = this.instant;
    super.add(timer);
  }

  override first(): Timer {
    const first = super.first();
    if (first.due === this.instant || first.due === Infinity) return first;
    this.drawTogether(first.due);
    return super.first();
  }

  private isNear(time: number, other: number): boolean {
    return Math.abs(time - other) <= TOLERANCE * time && time < Infinity;
  }

  /** They take the best known of their times: the present, a landmark, or else an arrival's. */
  private drawTogether(earliest: number): void {
    const { tied, landmark, now } = this;
    let best = super.first();
    for (let next = best; this.isNear(next.due, earliest); next = super.first()) {
      this.cancel(next);
      tied.push(next);
      if (next.kind > best.kind) best = next;
    }
    this.instant = this.isNear(earliest, landmark) ? landmark : earliest === now ? now : best.due;
    if (tied.length > 1) tied.sort((a, b) => a.ticket - b.ticket);
    for (const timer of tied) {
      timer.due = this.instant;
      super.add(timer);
    }
    while (tied.length > 0) tied.pop();
  }
}
