import { Heap } from "./heap.js";
import { Timer } from "./timer.js";

/**
 * Tells servers apart, which only speeds and records need. It hands out the fastest idle server,
 * and of equals the first.
 */
export class ServerPool {
  /** The servers, best first; without speeds that is their own order. */
  private readonly ranking: number[];
  /** Those who have worked and are idle again, each due at its rank. */
  private readonly returned = new Heap<number>();
  private readonly entries: Timer<number>[] = [];
  private used = 0;

  constructor(speeds: readonly number[] = []) {
    this.ranking = speeds.map((_, server) => server).sort((a, b) => speeds[b] - speeds[a]);
  }

  clear(): void {
    this.returned.clear();
    this.used = 0;
  }

  take(): number {
    const best = this.returned.take();
    if (best !== undefined) return best.owner;
    const server = this.used < this.ranking.length ? this.ranking[this.used] : this.used;
    (this.entries[server] ??= new Timer(server)).due = this.used++;
    return server;
  }

  give(server: number): void {
    this.returned.add(this.entries[server]);
  }
}
