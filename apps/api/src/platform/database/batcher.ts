import { setImmediate as turnOfLoop } from 'node:timers/promises';

interface Waiting<Item, Result> {
  item: Item;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/**
 * Group commit: whatever arrives while one round trip is under way goes together in the next. A
 * lone caller waits for no timer, and every item is handled by a round that began after it arrived.
 */
export class Batcher<Item, Result> {
  private readonly waiting: Waiting<Item, Result>[] = [];
  private isRunning = false;

  /** `run` returns one result for each item, in their order. */
  constructor(
    private readonly run: (items: Item[]) => Promise<Result[]>,
    private readonly maxItems = 200,
  ) {}

  submit(item: Item): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ item, resolve, reject });
      if (!this.isRunning) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.isRunning = true;
    while (this.waiting.length > 0) {
      // The requests that are already at their sockets get to join this round.
      await turnOfLoop();
      const batch = this.waiting.splice(0, this.maxItems);
      try {
        const results = await this.run(batch.map(({ item }) => item));
        batch.forEach(({ resolve }, i) => resolve(results[i] as Result));
      } catch (error) {
        // Those who queued behind a failed round would only wait out the same time-out again.
        const queued = this.waiting.splice(0);
        for (const { reject } of [...batch, ...queued]) reject(error);
      }
    }
    this.isRunning = false;
  }
}
