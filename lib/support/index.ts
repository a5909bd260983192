export type { DataFrame } from "./frame.js";
