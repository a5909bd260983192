import { availableParallelism } from "node:os";

/** One job to a core, but no more than eight: a kernel holds about 400 MB. */
export function defaultJobs(): number {
  return Math.min(availableParallelism(), 8);
}

/**
 * Maps `items` with at most `jobs` calls of `work` under way, and keeps their order. After a
 * rejection no new call starts, and the rejection is passed on once the others have ended.
 */
export async function mapPool<Item, Result>(
  items: readonly Item[],
  jobs: number,
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const errors: unknown[] = [];
  let next = 0;
  async function worker(): Promise<void> {
    while (next < items.length && errors.length === 0) {
      const index = next++;
      try {
        results[index] = await work(items[index], index);
      } catch (error) {
        errors.push(error);
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(jobs, items.length) }, worker));
  if (errors.length > 0) throw errors[0];
  return results;
}
