// What a signer has put into a document, and the edits of it. Plain data, so that it can be undone
// and kept in the browser's storage.
import type { Addition, FieldContent, Form, Placement, SignatureTarget } from '@freesign/pdf';

export type Kind = Addition['kind'];

/** An addition on the screen. Text without `text` of its own follows the signer's name. */
export interface Added extends Addition {
  id: string;
}

export interface Filling {
  /** Only the fields that the signer changed, by name. */
  values: Record<string, FieldContent>;
  additions: Added[];
  /** Absent until the signer chooses where to sign. */
  target?: SignatureTarget;
}

export const NOTHING_FILLED: Filling = { values: {}, additions: [] };

export const withValue = (filling: Filling, name: string, value: FieldContent): Filling => ({
  ...filling,
  values: { ...filling.values, [name]: value },
});

export const withAdded = (filling: Filling, added: Added[]): Filling => ({
  ...filling,
  additions: [...filling.additions, ...added],
});

export const withChanged = (filling: Filling, id: string, changes: Partial<Addition>): Filling => ({
  ...filling,
  additions: filling.additions.map((added) => (added.id === id ? { ...added, ...changes } : added)),
});

export const without = (filling: Filling, isGone: (added: Added) => boolean): Filling => ({
  ...filling,
  additions: filling.additions.filter((added) => !isGone(added)),
});

/** A repeat of the signature takes its place. Without one, it goes back to the default spot. */
export function withoutTarget(filling: Filling): Filling {
  const repeat = filling.additions.find(({ kind }) => kind === 'signature');
  return {
    ...without(filling, (added) => added === repeat),
    target: repeat && { placement: repeat.placement },
  };
}

/** Leaves out what was changed and changed back, since the signature locks all that it fills. */
export function changedValues({ values }: Filling, { fields }: Form): Filling['values'] {
  const held = new Map(fields.map(({ name, value }) => [name, JSON.stringify(value)]));
  return Object.fromEntries(
    Object.entries(values).filter(([name, value]) => JSON.stringify(value) !== held.get(name)),
  );
}

/** The additions as the file gets them. A text box that was left empty is none. */
export function additionsToSign(
  { additions }: Filling,
  signer: { name: string; initials: string },
): Added[] {
  return additions
    .map((added): Added => {
      if (added.kind === 'text') return { ...added, text: added.text ?? signer.name };
      if (added.kind !== 'initials') return added;
      return { ...added, text: signer.initials, mark: { kind: 'typed' } };
    })
    .filter(({ kind, text }) => kind !== 'text' || text?.trim());
}

/** Whether the middle of one lies within the other. */
export function isOn(one: Placement, other: Placement): boolean {
  const x = one.x + one.width / 2 - other.x;
  const y = one.y + one.height / 2 - other.y;
  return one.page === other.page && x > 0 && x < other.width && y > 0 && y < other.height;
}
