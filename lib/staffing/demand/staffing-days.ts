/** From a log and its demand to the days that plans are made for. */
import { sum } from "../../numerics/sum.js";
import { checkOptions, checkPositive, quote } from "../../support/checks.js";
import type { ArrivalLog } from "../arrival-log.js";
import { arrivalsADay, type DayVariation, type StaffingDay } from "../day.js";
import type { Demand, DemandGroup, EstimatedInterval } from "./demand.js";
import { fitServiceTimes } from "./service-fit.js";
import { estimateServices, type EstimatedService } from "./services.js";

/** Times are in minutes. */
export interface StaffingDaysOptions {
  /** One mean for exponential services all day, in place of the log's own times. */
  readonly serviceTime?: number;
  /** The mean time before one who waits gives up. Nobody does if it is left out. */
  readonly patience?: number;
}

/** A day to plan, as `staffingDays` estimates it. */
export interface EstimatedDay extends StaffingDay {
  readonly intervals: readonly EstimatedInterval[];
  /** Left out where exponential times with one mean fit the whole day. */
  readonly services?: readonly EstimatedService[];
  readonly variation: DayVariation;
}

/**
 * Splits the variation between a factor on the whole day (d) and one on each interval (e). An
 * interval's count shows d² + e². A day's total shows d² + e² Σ wᵢ², with wᵢ the intervals' shares.
 */
function variationOf({ poisson }: Demand, group: DemandGroup): DayVariation {
  const daysSeen = group.days.length;
  if (![poisson.intervals, poisson.days].some((test) => test?.verdict === "overdispersed"))
    return { days: 0, intervals: 0, daysSeen };
  const total = arrivalsADay(group);
  const lumps = sum(
    group.intervals.map((one) => (arrivalsADay({ intervals: [one] }) / total) ** 2),
  );
  const [both, totals] = [poisson.rateVariation ** 2, poisson.dayVariation ** 2];
  const own = lumps < 1 ? Math.min(both, Math.max(0, both - totals) / (1 - lumps)) : 0;
  return {
    days: Math.sqrt(Math.max(0, totals - own * lumps)),
    intervals: Math.sqrt(own),
    daysSeen,
  };
}

/**
 * A day to plan for each of the demand's groups. It has each interval's own mean service time if
 * those differ, the log's own times if they are not exponential, and how much the days vary.
 *
 * @example const [day] = staffingDays(log, estimateDemand(log));
 */
export function staffingDays(
  log: ArrivalLog,
  demand: Demand,
  options: StaffingDaysOptions = {},
): EstimatedDay[] {
  checkOptions("staffingDays", options, ["serviceTime", "patience"]);
  if (!Array.isArray(demand?.groups))
    throw new TypeError(`demand is ${quote(demand)}; it must come from estimateDemand.`);
  const { serviceTime, patience } = options;
  const own = serviceTime === undefined && log.serviceTimes !== undefined;
  const spread = own && fitServiceTimes(log)?.exponential.fits === false;
  const services = own ? estimateServices(log, demand, spread) : [];
  return demand.groups.map((group, g) => {
    const mean = serviceTime ?? group.meanServiceTime;
    if (mean === undefined) {
      const reasons = log.warnings.filter((warning) =>
        /(not|none was) used.* [Ss]ay /.test(warning),
      );
      throw new Error(
        `${log.name} gives no service times. Say how long one customer takes with \`serviceTime\`, or name their column with \`duration\`.${reasons.map((reason) => ` ${reason}`).join("")}`,
      );
    }
    return {
      intervals: group.intervals,
      serviceRate: 1 / checkPositive("serviceTime", mean),
      patienceRate: patience === undefined ? 0 : 1 / checkPositive("patience", patience),
      services: services[g],
      variation: variationOf(demand, group),
    };
  });
}
