/**
 * The solver's one rate of ending services is hopeful where long services hold most servers while
 * short ones queue, as after a sharp fall in the mean. Simulation finds those intervals.
 */
import { estimateRatio } from "../../simulation/estimate.js";
import { arrivalsADay, type StaffingDay, type StaffingGoal } from "../day.js";
import { serveDay } from "../replay/serve-day.js";
import { trialDays } from "../risk/trial-days.js";

const ARRIVALS = 400_000;
const [FEWEST_DAYS, MOST_DAYS] = [30, 3000];
/** Past this many arrivals a day, even the fewest days take too long. */
const BUSIEST = 200_000;
const STANDARD_ERRORS = 2.5;

/** The seed is fixed, so that the same day always gets the same plan. */
export function toppedUp(
  day: StaffingDay,
  found: readonly number[],
  { target, within }: StaffingGoal,
): number[] {
  const servers = [...found];
  const arrivals = arrivalsADay(day);
  if (arrivals > BUSIEST) return servers;
  const days = Math.max(FEWEST_DAYS, Math.min(MOST_DAYS, Math.round(ARRIVALS / arrivals)));
  const trials = trialDays({ ...day, variation: undefined }, { seed: 0, days });
  for (;;) {
    const served = trials.map((trial) => serveDay(day, servers, trial, within));
    const short = servers.map((_, i) => {
      const { mean, standardError } = estimateRatio(
        served.map(({ inTime }) => inTime[i]),
        served.map(({ arrivals }) => arrivals[i]),
      );
      return mean + STANDARD_ERRORS * standardError < target;
    });
    if (!short.includes(true)) return servers;
    // Mending one interval often mends the next.
    short.forEach((isShort, i) => (servers[i] += Number(isShort && !short[i - 1])));
  }
}
