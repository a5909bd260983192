import { Heap } from "./heap.js";
import { Timer } from "./timer.js";

/**
 * Tells servers apart, which only some nodes and records need. It hands out the fastest idle server,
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

  /** Lists all the servers as idle, so that any of them can be removed. */
  open(count: number): void {
    for (const server of Array.from({ length: count }, () => this.take())) this.give(server);
  }

  /** Takes out an idle server of an open pool. */
  remove(server: number): void {
    this.returned.remove(this.entries[server]);
  }
}
