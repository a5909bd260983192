import {
  EASY_QUEUES,
  HARD_DESIGNS,
  HARD_QUEUES,
  LONG_DESIGNS,
  MISLEADING,
  tally,
  type Design,
  type Queue,
} from "./coverage-grid.js";
import { line, target, type Benchmark } from "./report.js";

const SEEDS = 200;

type Tally = ReturnType<typeof tally>;

function cell({ cover, warn, either }: Tally): string {
  return [cover, warn, either]
    .map((share) => (100 * share).toFixed(0).padStart(4))
    .join("")
    .padEnd(18);
}

function grid(queues: readonly Queue[], designs: Readonly<Record<string, Design>>): Tally[] {
  line(
    "replications × customers",
    Object.keys(designs)
      .map((name) => ` ${name}`.padEnd(18))
      .join(""),
  );
  return queues.flatMap((queue) => {
    const row = Object.values(designs).map((design) => tally(queue, design, SEEDS));
    line(queue.name, row.map(cell).join(""));
    return row;
  });
}

export const benchmark: Benchmark = {
  title: `of ${SEEDS} runs, the % that cover the exact mean wait, that warn, and that do either`,
  run() {
    const misleading = MISLEADING.map(([queue, design]) => {
      const shares = tally(queue, design, SEEDS);
      line(queue.name, cell(shares));
      return shares;
    });
    const hard = [...misleading, ...grid(HARD_QUEUES, HARD_DESIGNS)];
    const least = Math.min(...hard.map(({ either }) => either));
    target("hard runs that cover or warn, at worst", 100 * least, { atLeast: 90, unit: "%" });
    const most = Math.max(...grid(EASY_QUEUES, LONG_DESIGNS).map(({ warn }) => warn));
    target("long, easy runs that warn, at worst", 100 * most, { atMost: 5, unit: "%" });
  },
};
