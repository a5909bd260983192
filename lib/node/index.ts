/**
 * The public functions that read or write files. The entry points import them as "#files", which
 * package.json resolves to this file in Node and to lib/browser/files.ts elsewhere.
 */
export type { ArrivalsOptions } from "./arrivals/log.js";
export { readArrivals } from "./arrivals/read-arrivals.js";
export { exportFigure, type ExportOptions } from "./export/export-figure.js";
