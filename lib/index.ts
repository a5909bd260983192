/** The mathematics. Charts are in "queuebook/plot", and what a cell shows in "queuebook/notebook". */
export * from "./support/index.js";
export * from "./numerics/index.js";
export * from "./random/index.js";
export * from "./chains/index.js";
export * from "./network/index.js";
export * from "./models/index.js";
export * from "./simulation/index.js";
export * from "./staffing/index.js";
export { readArrivals, type ArrivalsOptions } from "#files";
