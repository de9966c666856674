import type { Formatter } from '@freesign/messages';

/** The day of an ISO time, in the reader's language and time zone. */
export const dayOf = (time: string, format: Formatter): string =>
  format.dateTime(new Date(time), { dateStyle: 'medium' });

/** The same, with its hour and minute. */
export const timeOf = (time: string, format: Formatter): string =>
  format.dateTime(new Date(time), { dateStyle: 'medium', timeStyle: 'short' });
