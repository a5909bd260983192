export type { Tolerances } from "./answers.js";
export { checkAnswer } from "./check-answer.js";
export { markFunction, markValue } from "./mark.js";
export { personalise, type PersonalParameter } from "./personalise.js";
