const LONGEST_HOLD_MILLISECONDS = 30_000;

/** Whether an outside service works, asked no more often than is needed. */
export class RecentCheck {
  private goodUntil = 0;
  private failure?: { error: unknown; since: number; heldUntil: number };
  private running?: Promise<void>;

  /** A success of `check` is believed for that many milliseconds. */
  constructor(
    private readonly check: () => Promise<unknown>,
    private readonly trustedMilliseconds: number,
  ) {}

  /** Fails as the check does. Callers who come at the same time share one. */
  async ensure(): Promise<void> {
    if (Date.now() < this.goodUntil) return;
    if (this.failure && Date.now() < this.failure.heldUntil) throw this.failure.error;
    this.running ??= this.run().finally(() => {
      this.running = undefined;
    });
    await this.running;
  }

  /** Real work has shown that the service is there. */
  confirm(): void {
    this.goodUntil = Date.now() + this.trustedMilliseconds;
    this.failure = undefined;
  }

  /** Real work has failed, so the next caller checks. */
  doubt(): void {
    this.goodUntil = 0;
  }

  private async run(): Promise<void> {
    try {
      await this.check();
      this.confirm();
    } catch (error) {
      // The longer it has been failing, the less often it is asked.
      const since = this.failure?.since ?? Date.now();
      const hold = Math.min((Date.now() - since) / 10, LONGEST_HOLD_MILLISECONDS);
      this.failure = { error, since, heldUntil: Date.now() + hold };
      throw error;
    }
  }
}
