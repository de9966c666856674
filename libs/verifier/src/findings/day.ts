/** The date of an ISO time in UTC, such as 2026-01-31. */
export function day(time: string): string {
  return time.slice(0, 10);
}
