import type { Placement } from '../document/geometry.ts';
import type { Signable } from '../sign/signable.ts';

/** A place where the document asks for something. */
export interface Suggestion {
  kind: 'signature' | 'date' | 'initials' | 'name';
  placement: Placement;
  /** The document's own words for it. */
  label: string;
  source: 'field' | 'line' | 'box';
  /** The name of the empty signature field, where that is the source. */
  field?: string;
}

/** Where to sign: the empty signature fields. */
export function findSuggestions({ emptyFields }: Signable): Promise<Suggestion[]> {
  return Promise.resolve(
    emptyFields.flatMap(({ name, placement }): Suggestion[] =>
      placement
        ? [{ kind: 'signature', placement, label: name, source: 'field', field: name }]
        : [],
    ),
  );
}
