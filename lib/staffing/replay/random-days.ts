/** Random customers for a day. Time 0 is the start of its first interval. */
import { sum } from "../../numerics/sum.js";
import { randomStream, type RandomStream } from "../../random/stream.js";
import { MINUTES_A_DAY, type StaffingDay } from "../day.js";

/** In order of arrival. */
export interface Customers {
  readonly times: Float64Array;
  readonly serviceTimes: Float64Array;
}

/** After this many mean service times a queue has forgotten how it began. */
const MEMORY = 15;
/** One freak service is not waited out for longer than this many days. */
const LONGEST_TAIL = 30;

export function daysRemembered(
  { services = [], serviceRate }: StaffingDay,
  within: number,
): number {
  const means = services.map(({ mean }) => mean);
  const longest = services.map(({ times = [] }) => times.reduce((a, b) => Math.max(a, b), 0));
  const usual = MEMORY * (Math.max(1 / serviceRate, ...means) + within);
  const tail = Math.min(Math.max(0, ...longest), LONGEST_TAIL * MINUTES_A_DAY);
  return Math.ceil(Math.max(usual, tail) / MINUTES_A_DAY);
}

export function standardExponential(stream: RandomStream): number {
  return stream.standardExponential ? stream.standardExponential() : -Math.log(1 - stream.next());
}

/** A class and not a closure, so that the engine can inline one `sample` for every interval. */
class ServiceDraw {
  readonly #scale: number;
  readonly #times?: ArrayLike<number>;

  constructor({ mean, times }: { mean: number; times?: readonly number[] }) {
    this.#times = times;
    this.#scale = times === undefined ? mean : (mean * times.length) / sum(times);
  }

  sample(stream: RandomStream): number {
    const times = this.#times;
    if (times === undefined) return standardExponential(stream) * this.#scale;
    return this.#scale * times[Math.floor(stream.next() * times.length)];
  }
}

/** The service times of each interval. */
export function serviceDraws(day: StaffingDay): ServiceDraw[] {
  return day.intervals.map(
    (_, i) => new ServiceDraw(day.services?.[i] ?? { mean: 1 / day.serviceRate }),
  );
}

/** Draws one day at each call, with each interval's rate multiplied by its factor. */
export function dayDrawer(
  day: StaffingDay,
  stream: RandomStream,
): (factor: (i: number) => number) => Customers {
  const draws = serviceDraws(day);
  const opening = day.intervals[0].start;
  let [times, serviceTimes]: Float64Array[] = [new Float64Array(1024), new Float64Array(1024)];
  return (factor) => {
    let count = 0;
    for (const [i, { start, end, arrivalRate }] of day.intervals.entries()) {
      const [gap, draw] = [1 / (arrivalRate * factor(i)), draws[i]];
      let time = start + gap * standardExponential(stream);
      for (; time < end; time += gap * standardExponential(stream)) {
        if (count === times.length)
          [times, serviceTimes] = [times, serviceTimes].map((full) => joined([full, full]));
        times[count] = time - opening;
        serviceTimes[count++] = draw.sample(stream);
      }
    }
    return { times: times.slice(0, count), serviceTimes: serviceTimes.slice(0, count) };
  };
}

function joined(parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(sum(parts.map((part) => part.length)));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** Usual days, one after another. */
export function usualDays(day: StaffingDay, days: number, seed: number): Customers {
  const draw = dayDrawer(day, randomStream(seed, 2));
  const all = Array.from({ length: days }, () => draw(() => 1));
  return {
    times: joined(all.map(({ times }, date) => times.map((time) => date * MINUTES_A_DAY + time))),
    serviceTimes: joined(all.map(({ serviceTimes }) => serviceTimes)),
  };
}
