export type { Fraction } from "./fractions.js";
export { integrate } from "./quadrature.js";
export type { IntegrateOptions } from "./quadrature.js";
export { findRoot, minimise } from "./search.js";
export type { StepTable, TimeVarying } from "./step-table.js";
