/**
 * Three gaps of 1/6 and a service of 1/2 should end together, but in floating point they miss by a
 * last digit, and the order of the two events would depend on the unit of time.
 */
import type {
  Arrivals,
  CheckedNetwork,
  CheckedNode,
  CheckedTraits,
} from "../../network/description.js";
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

/** Whether a node by itself can start several clocks at once, or one at a time that is not random. */
function startsTogether({ servers, classes, preemptive, serviceBatch }: CheckedNode): boolean {
  if (typeof servers === "object" || preemptive || serviceBatch) return true;
  return classes.some(({ batchSize, initialCustomers }) => batchSize ?? initialCustomers);
}

function sendsOn({ routing, renegeRouting }: CheckedTraits): boolean {
  return renegeRouting !== undefined || routing.some((probability) => probability > 0);
}

/**
 * Whether two different sums of fixed times can be equal. They must start from one instant, so
 * M/G/c has no ties whatever its service times; and repeats of one constant are the same sum.
 */
function mayTie({ nodes }: CheckedNetwork): boolean {
  const traits = nodes.flatMap((node) => node.classes);
  const outages = nodes.flatMap(({ breakdowns }) => [breakdowns?.uptime, breakdowns?.repair]);
  if (outages.some(hasAtoms)) return true;
  if (traits.some(({ arrivals }) => arrivals && comesOnTime(arrivals))) return true;
  const fixed = traits.flatMap(({ service, patience }) => [service, patience]).filter(hasAtoms);
  if (fixed.length === 0) return false;
  const rescaled = nodes.some(
    (node) => node.speeds || node.speedUp || node.discipline === "sharing",
  );
  const varied = fixed.length > 1 || fixed[0]?.kind !== "constant" || rescaled;
  return nodes.some(startsTogether) || (varied && traits.some(sendsOn));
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
