import type { Box } from '../document/geometry.ts';
import type { ChangeFinding } from './change-finding.ts';

/** One thing that a revision did. */
export interface Change {
  kind: (typeof CHANGE_KINDS)[number];
  finding: ChangeFinding;
  page?: number;
  /** Where on that page, for a widget or an annotation that can be seen. */
  box?: Box;
  /** The existing field that it changes; `true` where it can change how any field shows. */
  field?: string | true;
  /** The fields below that one, which inherit from it. */
  subfields?: string[];
  isNewVisibleField?: boolean;
  /** What a new or repainted widget lies over, and may hide. */
  covers?: 'text' | 'signature' | 'picture';
  /** It draws something for which no signer answers: an empty signature field, or a timestamp. */
  isUnvouched?: boolean;
  /** The widget, and the share of its page by which it counts towards hiding that page. */
  area?: { widget: number; share: number };
}

/** From harmless to harmful. */
export const CHANGE_KINDS = ['ltv', 'form_or_signatures', 'annotations', 'content'] as const;

/** A change that no signature allows. */
export function contentChange(finding: ChangeFinding, page?: number): Change {
  return { kind: 'content', finding, page };
}
