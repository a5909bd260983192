/** Timing, and the lines that a benchmark prints. A wrong answer fails the run; a missed target does not. */

export interface Benchmark {
  readonly title: string;
  run(): void | Promise<void>;
}

/** The shortest of `repeats` runs, which is the one least disturbed, and the last run's result. */
export function timed<Result>(
  work: () => Result,
  repeats = 3,
): { seconds: number; result: Result } {
  for (let seconds = Infinity, run = 1; ; run++) {
    const start = performance.now();
    const result = work();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
    if (run >= repeats) return { seconds, result };
  }
}

/** Three significant digits. */
export function brief(value: number): string {
  if (value !== 0 && Math.abs(value) < 1e-3) return value.toExponential(1);
  return value.toLocaleString("en-GB", { maximumSignificantDigits: 3 });
}

export function line(label: string, text: string): void {
  console.log(`  ${label.padEnd(46)} ${text}`);
}

/** Prints a measured value beside its target. */
export function target(
  label: string,
  value: number,
  goal: { atLeast: number; unit?: string } | { atMost: number; unit?: string },
): void {
  const unit = goal.unit ?? "×";
  const met = "atLeast" in goal ? value >= goal.atLeast : value <= goal.atMost;
  const wanted = "atLeast" in goal ? `at least ${goal.atLeast}` : `at most ${goal.atMost}`;
  const verdict = `target ${wanted} ${unit}: ${met ? "met" : "MISSED"}`;
  line(label, `${brief(value)} ${unit}  (${verdict})`);
}

/** Prints how far two answers differ, and fails the run if that is more than `allowed`. */
export function agree(label: string, difference: number, allowed: number): void {
  const within = Math.abs(difference) <= allowed;
  const verdict = `allowed ${brief(allowed)}: ${within ? "agrees" : "DISAGREES"}`;
  line(label, `${brief(Math.abs(difference))}  (${verdict})`);
  if (!within) process.exitCode = 1;
}

/** The largest relative error in any component. NaN if one is missing. */
export function worstRelativeError(found: ArrayLike<number>, exact: ArrayLike<number>): number {
  let worst = 0;
  for (let i = 0; i < exact.length; i++) worst = Math.max(worst, Math.abs(found[i] / exact[i] - 1));
  return worst;
}
