export * from "./exports/chains.js";
export * from "./exports/simulation.js";
export * from "./exports/deadlock.js";
export * from "./exports/queues.js";
export * from "./exports/dynamic.js";
export * from "./exports/staffing.js";
export type { StepTable, TimeVarying } from "./numerics/step-table.js";
