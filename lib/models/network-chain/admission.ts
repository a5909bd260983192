/** What becomes of one arrival from outside, or one batch, whose members decide one by one. */
import type { RandomVariable } from "../../random/variable.js";
import type { Source } from "./rules.js";

export interface Admission {
  /** Entry j is the probability that exactly j join. */
  readonly joining: number[];
  /** The mean number who find the node full. */
  lost: number;
  /** The mean number who baulk. */
  baulked: number;
}

/** What an arrival finds. Once the room is gone, `victims` more can join by pushing others out. */
interface Sight {
  readonly present: number;
  readonly room: number;
  readonly victims: number;
}

/** Entry j is the probability of baulking once j have joined. The list ends where none more can. */
function baulkingAhead(source: Source, { present, room, victims }: Sight, most: number): number[] {
  const chances: number[] = [];
  while (chances.length < Math.min(room + victims, most) && chances.at(-1) !== 1) {
    chances.push(chances.length < room ? (source.baulking?.(present + chances.length) ?? 0) : 0);
  }
  return chances;
}

function sizesOf(size: RandomVariable | undefined): [size: number, probability: number][] {
  if (size?.kind !== "empirical") return [[size?.mean ?? 1, 1]];
  return size.values.map((value, i) => [value, size.probabilities[i]]);
}

/** Follows the law of the number who have joined from each member of the batch to the next. */
function boundedBatch(source: Source, sight: Sight): Admission {
  const sizes = sizesOf(source.batchSize);
  const baulks = baulkingAhead(source, sight, sizes[sizes.length - 1][0]);
  const joined = [1, ...baulks.map(() => 0)];
  const result: Admission = { joining: joined.map(() => 0), lost: 0, baulked: 0 };
  let [members, lost, baulked] = [0, 0, 0];
  for (const [size, probability] of sizes) {
    for (; members < size; members++) {
      lost += joined[sight.room + sight.victims] ?? 0;
      for (let j = Math.min(members, baulks.length - 1); j >= 0; j--) {
        baulked += joined[j] * baulks[j];
        joined[j + 1] += joined[j] * (1 - baulks[j]);
        joined[j] *= baulks[j];
      }
    }
    joined.forEach((chance, j) => (result.joining[j] += probability * chance));
    result.lost += probability * lost;
    result.baulked += probability * baulked;
  }
  return result;
}

/** Each member of a geometric batch is the last with probability `last`, whatever came before. */
function geometricBatch(source: Source, sight: Sight, last: number): Admission {
  const baulks = baulkingAhead(source, sight, Infinity);
  const result: Admission = { joining: [0], lost: 0, baulked: 0 };
  let stillComing = 1;
  baulks.forEach((baulk, j) => {
    // The mean number of members who find that j have joined: the sum of a geometric series.
    const deciding = stillComing / (last + (1 - last) * (1 - baulk));
    result.baulked += deciding * baulk;
    result.joining[j] += deciding * baulk * last;
    result.joining.push(deciding * (1 - baulk) * last);
    stillComing = deciding * (1 - baulk) * (1 - last);
  });
  result.joining[baulks.length] += stillComing;
  result.lost = stillComing / last;
  return result;
}

export function admission(source: Source, sight: Sight): Admission {
  const { batchSize } = source;
  if (batchSize?.kind === "geometric") return geometricBatch(source, sight, batchSize.probability);
  if (batchSize?.kind !== "mixture") return boundedBatch(source, sight);
  const result: Admission = { joining: [], lost: 0, baulked: 0 };
  batchSize.components.forEach((component, i) => {
    const { joining, lost, baulked } = admission({ ...source, batchSize: component }, sight);
    const share = batchSize.probabilities[i];
    joining.forEach((chance, j) => (result.joining[j] = (result.joining[j] ?? 0) + share * chance));
    result.lost += share * lost;
    result.baulked += share * baulked;
  });
  return result;
}
