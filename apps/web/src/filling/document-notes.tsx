import type { DocumentSummary } from '@freesign/client';
import type { Translator } from '@freesign/messages';
import type { Form } from '@freesign/pdf';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useLanguage } from '../language/use-language.ts';

const REASONS = {
  signed: 'signed',
  certified: 'certified',
  reader_extended: 'readerExtended',
  permissions: 'permissions',
} as const;

function restrictionsOf(
  { allowance }: DocumentSummary,
  form: Form,
  t: Translator<'filling'>,
): string[] {
  if (!allowance.restriction) return [];
  const hasOpenFields = form.fields.some(({ type, readOnly }) => type !== 'signature' && !readOnly);
  const sentences = [
    t(`restrictions.${REASONS[allowance.restriction]}`),
    form.canFill && hasOpenFields ? t('notes.canFill') : t('notes.canSign'),
  ];
  if (!form.canAdd) sentences.push(t('notes.cannotAdd'));
  if (!allowance.newVisibleField || !allowance.newField) sentences.push(t('notes.onlyInField'));
  return sentences;
}

/** What this file allows and why, and how it behaves here unlike in Acrobat. */
export function DocumentNotes({
  summary,
  form,
}: {
  summary: DocumentSummary;
  form: Form;
}): ReactNode {
  const t = useTranslations('filling');
  const [isClosed, setClosed] = useState(false);
  // Japanese and Chinese put no space after a full stop.
  const space = ['ja', 'zh'].includes(useLanguage()) ? '' : ' ';
  const notes = [
    restrictionsOf(summary, form, t).join(space),
    form.hasScripts && t('notes.scripts'),
    form.hasStrayWidgets && t('notes.strayWidgets'),
    form.hasXfa && form.canFill && t('notes.xfa'),
  ].filter((note): note is string => Boolean(note));
  if (notes.length === 0 || isClosed) return null;
  return (
    <div className="notice notes closable" data-testid="document-notes">
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
      <button type="button" aria-label={t('notes.close')} onClick={() => setClosed(true)}>
        ×
      </button>
    </div>
  );
}
