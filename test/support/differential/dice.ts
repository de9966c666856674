import { createHash } from 'node:crypto';

/** Choices that follow from a seed, so that any one case can be made again by itself. */
export class Dice {
  private rolls = 0;

  constructor(private readonly seed: string) {}

  below(limit: number): number {
    this.rolls += 1;
    return (
      createHash('sha256').update(`${this.seed} ${this.rolls}`).digest().readUInt32BE() % limit
    );
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item | undefined {
    return items.length ? items[this.below(items.length)] : undefined;
  }

  of<Item>(...items: Item[]): Item {
    return items[this.below(items.length)];
  }
}
