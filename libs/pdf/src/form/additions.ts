// Each addition is a read-only field: a validator can tell a field from a change to the page.
import { FreeSignError, type ErrorParams } from '@freesign/crypto';
import { LARGE_SHARE, type Placement } from '../document/geometry.ts';
import { drawMark, type Stamp } from '../draw/appearances.ts';
import { COLORS, type Canvas } from '../draw/canvas.ts';
import type { Allowance } from '../sign/allowance.ts';
import type { FormWriter } from '../sign/form-writer.ts';
import { drawText, drawTick } from './field-appearance.ts';
import { AdditionError } from './form-errors.ts';
import type { Addition } from './form.ts';
import { charactersOf, MIN_FONT_SIZE } from './text-layout.ts';

const NOUNS: Record<Addition['kind'], string> = {
  text: 'text',
  date: 'date',
  tick: 'tick',
  initials: 'initials',
  signature: 'signature',
};

const REASONS: Record<NonNullable<Allowance['restriction']>, string> = {
  signed: 'This PDF is signed already, and anything new on its pages would break that signature',
  certified: 'This PDF is certified, and anything new on its pages would break the certification',
  reader_extended:
    'This PDF has rights for Adobe Reader, which anything new on its pages would end',
  permissions: 'The author of this PDF allows nothing new on its pages',
};

/** The start of the names of the fields that stand for additions. */
export const ADDITION_PREFIX = 'FreeSign_added_';

/** Whether a field of this name is something that a signer added. */
export const isAdditionName = (name: string): boolean => name.startsWith(ADDITION_PREFIX);

const JOINING = /[\p{sc=Arabic}\p{sc=Syriac}\p{sc=Nko}\p{sc=Mongolian}\p{sc=Adlam}]/u;

/** The first letter of each part of a name, with its vowel signs and accents. */
export function initialsOf(name: string): string {
  const letters = name.split(/[\s-]/).flatMap((word) => charactersOf(word)[0] ?? []);
  // Side by side, these letters would join and spell a word.
  return letters.join(JOINING.test(name) ? ' ' : '');
}

/** What the additions of one signature have in common. */
export interface AdditionSetting {
  stamp: Stamp;
  signedDate: string;
  restriction: Allowance['restriction'];
  /** The other new widgets of this revision, which count towards hiding a page. */
  placed: readonly Placement[];
}

/** Puts the additions on their pages, and gives the names of their fields. */
export async function addAll(
  form: FormWriter,
  additions: readonly Addition[],
  setting: AdditionSetting,
): Promise<string[]> {
  const names: string[] = [];
  const shares = new Map<number, number>();
  const cover = ({ page, width, height }: Placement): number => {
    const share = (shares.get(page) ?? 0) + width * height;
    shares.set(page, share);
    return share;
  };
  setting.placed.forEach(cover);
  for (const [index, addition] of additions.entries()) {
    const { kind, placement } = addition;
    if (!Object.hasOwn(NOUNS, kind)) {
      const message = `An addition is one of ${Object.keys(NOUNS).join(', ')}.`;
      throw new AdditionError('addition_not_allowed', message, index);
    }
    const text = textOf(addition, setting);
    if (kind === 'text' && !text.trim()) continue;
    try {
      if (setting.restriction)
        throw notAllowed(`${REASONS[setting.restriction]}. Remove it.`, {
          reason: setting.restriction === 'signed' ? 'signed' : 'restricted',
        });
      names.push(await add(form, addition, text, setting.stamp));
      if (cover(placement) >= LARGE_SHARE)
        throw notAllowed('Together, what is added must cover less than a quarter of the page.', {
          reason: 'too_large',
        });
    } catch (error) {
      if (!(error instanceof FreeSignError)) throw error;
      const message = `The ${NOUNS[kind]} added on page ${placement.page}: ${error.message}`;
      throw new AdditionError(error.code, message, index, {
        ...error.params,
        about: 'addition',
        kind,
        page: placement.page,
      });
    }
  }
  return names;
}

function notAllowed(message: string, params: ErrorParams): FreeSignError {
  return new FreeSignError('addition_not_allowed', message, { params });
}

function textOf({ kind, text }: Addition, { stamp, signedDate }: AdditionSetting): string {
  if (kind === 'date') return signedDate;
  if (kind === 'initials') return text || initialsOf(stamp.name);
  return kind === 'signature' ? stamp.name : (text ?? '').replace(/\r\n?/g, '\n');
}

function add(form: FormWriter, addition: Addition, text: string, stamp: Stamp): Promise<string> {
  const { kind, placement, fontSize, mark = stamp.mark } = addition;
  const paint = async (canvas: Canvas): Promise<void> => {
    canvas.hasBacking = stamp.look?.backing ?? false;
    canvas.hasBacking = stamp.look?.backing ?? false;
    if (kind === 'tick') return drawTick(canvas, COLORS.pen);
    const isMark = kind === 'initials' || kind === 'signature';
    if (!isMark || mark.kind === 'typed') await canvas.context.require(text);
    if (isMark) return drawMark(canvas, text, mark, stamp.look);
    if (await drawText(canvas, text, { fontSize, multiline: kind === 'text' }, COLORS.text)) return;
    throw new FreeSignError(
      'field_text_too_long',
      `It does not fit its box, even at ${MIN_FONT_SIZE} points. Make the box larger.`,
      { params: { reason: 'box', points: MIN_FONT_SIZE } },
    );
  };
  const value = kind === 'tick' ? true : text;
  // Initials on a thousand pages are one drawing.
  const likeness = { of: mark, key: JSON.stringify([kind, text, fontSize]) };
  return form.addFilled({ prefix: ADDITION_PREFIX + kind, placement, value, likeness }, paint);
}
