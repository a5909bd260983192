const WIDTH = 20;

/** A progress bar in characters: "█████░░░░░░░░░░░░░░░". With nothing to do, it is empty. */
export function barText(done: number, total: number): string {
  return "█".repeat(total > 0 ? (WIDTH * done) / total : 0).padEnd(WIDTH, "░");
}
