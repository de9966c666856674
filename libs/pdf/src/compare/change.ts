/** One thing that a revision did. From harmless to harmful, the kinds are in the order of CHANGE_KINDS. */
export interface Change {
  kind: (typeof CHANGE_KINDS)[number];
  /** A sentence. */
  description: string;
  page?: number;
  /** The existing field that it changes; `true` where it can change how any field shows. */
  field?: string | true;
  isNewVisibleField?: boolean;
  /** What a new or repainted widget lies over, and may hide. */
  covers?: 'text' | 'a signature' | 'a picture';
  /** A widget that draws something for which no signer answers: an empty signature field, or a timestamp. */
  isUnvouched?: boolean;
  /** The widget, and the share of its page by which it counts towards hiding that page. */
  area?: { widget: number; share: number };
}

export const CHANGE_KINDS = ['ltv', 'form_or_signatures', 'annotations', 'content'] as const;

export const contentChange = (description: string, page?: number): Change => ({
  kind: 'content',
  description,
  page,
});
