import { escapeHtml } from "../../support/html.js";
import { messageOf } from "../../support/checks.js";
import { display } from "../display.js";
import { agrees, checkTolerances, isBlank, NOT_ANSWERED, toNumber, toPlain } from "./answers.js";
import type { Plain, Tolerances } from "./answers.js";
import { openRecording } from "./recording.js";

const LOOKS_RIGHT = "looks right";
const COLOURS: Record<string, string> = { [LOOKS_RIGHT]: "#009E73", [NOT_ANSWERED]: "#999999" };

/** A property sees "2/75" and exact fractions as the numbers they stand for. */
function withNumbers(answer: Plain): unknown {
  if (Array.isArray(answer)) return answer.map(withNumbers);
  if (typeof answer !== "object" || answer === null) return toNumber(answer) ?? answer;
  return Object.fromEntries(Object.entries(answer).map(([k, part]) => [k, withNumbers(part)]));
}

function verdict(answer: unknown, passes: (answer: Plain) => boolean, hint: string): string {
  try {
    const value = toPlain(typeof answer === "function" ? answer() : answer);
    if (isBlank(value)) return NOT_ANSWERED;
    return passes(value) ? LOOKS_RIGHT : `hint: ${hint}`;
  } catch (error) {
    const cause = messageOf(error);
    return cause === NOT_ANSWERED ? NOT_ANSWERED : `hint: ${hint} (The check met: ${cause})`;
  }
}

/**
 * A check that students see. It says "not answered yet", "looks right" or the hint, and never
 * stops the notebook. Give it a worked instance or a property, never the value that is marked.
 *
 * @example checkAnswer(() => load(1, 2), 0.5, "Divide the rate in by the rate out.");
 * @example checkAnswer(meanWait, (wait) => wait > 0, "A wait is positive.");
 */
export function checkAnswer<Answer>(
  answer: (() => Answer) | Answer,
  expected: ((answer: Answer) => boolean) | number | string | boolean | object,
  hint: string,
  options: Tolerances = {},
): void {
  const within = checkTolerances("checkAnswer", options);
  const passes = (value: Plain): boolean =>
    typeof expected === "function"
      ? Boolean(expected(withNumbers(value) as Answer))
      : agrees(value, toPlain(expected), within);
  const said = verdict(answer, passes, hint);

  if (openRecording()) {
    if (said !== LOOKS_RIGHT) throw new Error(`The solution fails its visible check (${said})`);
    return;
  }
  const style = `border-left:4px solid ${COLOURS[said] ?? "#E69F00"};padding:2px 8px`;
  display({ "text/plain": said, "text/html": `<div style="${style}">${escapeHtml(said)}</div>` });
}
