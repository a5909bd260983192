import { exponential, randomStream, readArrivals } from "../../lib/index.js";
import { saved } from "../node/scratch-file.js";

/** 1 January 2024, a Monday, in minutes since 1970. */
const MONDAY = Date.UTC(2024, 0, 1) / 60_000;

export const stamp = (day, minute) =>
  new Date((MONDAY + day * 1440 + minute) * 60_000).toISOString().slice(0, 19);

/** A file of Poisson arrivals at `rate(day, hour)` a minute. */
export function arrivalsFile(days, rate, service = exponential({ mean: 4 })) {
  const stream = randomStream(1);
  const gap = exponential({ rate: 1 });
  const rows = ["start,duration_s"];
  for (let day = 0; day < days; day++) {
    for (let hour = 0; hour < 24; hour++) {
      const next = () => gap.sample(stream) / rate(day, hour);
      for (let minute = next(); minute < 60; minute += next()) {
        rows.push(
          `${stamp(day, 60 * hour + minute)},${Math.max(1, Math.round(60 * service.sample(stream)))}`,
        );
      }
    }
  }
  return rows.join("\n");
}

export const logOf = (content) => readArrivals(saved(content));
