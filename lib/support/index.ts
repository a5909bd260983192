export type { DataFrame } from "./frame.js";
export { LimitError } from "./limit-error.js";
