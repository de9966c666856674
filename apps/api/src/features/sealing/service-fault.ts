import type { ServiceFinding } from '../../platform/checkup/finding.ts';

/** A fault that only the operator can mend, in the same words for the log and for `doctor`. */
export class ServiceFault extends Error {
  constructor(
    readonly setting: string,
    says: string,
    readonly remedy: string,
    /** Set where asking again may help: after that many milliseconds, or 0 where none are named. */
    readonly retryAfter?: number,
  ) {
    super(says);
  }

  get inFull(): string {
    return `${this.setting}: ${this.message} ${this.remedy}`;
  }

  findingOf(service: string, state: ServiceFinding['state']): ServiceFinding {
    return { service, state, says: this.message, setting: this.setting, remedy: this.remedy };
  }
}
