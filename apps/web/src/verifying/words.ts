import type { Catalogue } from '@freesign/messages';
import type { Check } from '@freesign/verifier';
import type { MessageKeys, NestedKeyOf } from 'use-intl';

type Report = Catalogue['report'];

export type WordKey = MessageKeys<Report, NestedKeyOf<Report>>;

/** A sentence of the report, before it is put into a language. */
export interface Message {
  key: WordKey;
  /** Text from the file, and numbers. */
  values?: Record<string, string | number>;
  /** A trusted list's code. */
  country?: string;
  /** In ISO 8601, for `{time}` or `{day}`. */
  time?: string;
  reason?: Check;
}
