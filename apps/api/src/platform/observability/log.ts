import { messageOf } from '@freesign/crypto';
import { destination, pino, stdTimeFunctions, type Logger } from 'pino';

/** JSON lines on standard error. */
export class Log {
  private readonly logger: Logger;

  constructor(level: string) {
    const formatters = { level: (label: string): object => ({ level: label }) };
    this.logger = pino(
      { level, base: undefined, timestamp: stdTimeFunctions.isoTime, formatters },
      destination({ fd: 2, sync: true }),
    );
  }

  get isVerbose(): boolean {
    return this.logger.isLevelEnabled('info');
  }

  info(message: string, fields: object = {}): void {
    this.logger.info(fields, message);
  }

  warn(message: string, error?: unknown, fields: object = {}): void {
    this.logger.warn(
      { ...fields, error: error === undefined ? undefined : withoutAddresses(messageOf(error)) },
      message,
    );
  }

  /** Logs only the message and the stack: a driver's error also carries a query's parameters. */
  error(message: string, error: unknown, fields: object = {}): void {
    this.logger.error(
      {
        ...fields,
        error: withoutAddresses((error instanceof Error && error.stack) || messageOf(error)),
      },
      message,
    );
  }
}

// An SMTP server repeats the recipient in its refusal, and a URL in an error may hold a password.
const withoutAddresses = (text: string): string =>
  text.replace(/[^\s<>@/]+@[^\s<>@/]+/g, '[redacted]');
