import type { DocumentSummary } from '@freesign/client';
import type { Form } from '@freesign/pdf';
import { useState, type ReactNode } from 'react';

const REASONS = {
  signed: 'This PDF is signed already, and the earlier signatures must stay valid.',
  certified: 'This PDF is certified by its author, and the certification must stay valid.',
  reader_extended: 'This PDF has Adobe Reader extensions, which other changes would break.',
  permissions: 'The author of this PDF has restricted changes to it.',
};

function restrictionNote({ allowance }: DocumentSummary, form: Form): string | undefined {
  if (!allowance.restriction) return undefined;
  const hasOpenFields = form.fields.some(({ type, readOnly }) => type !== 'signature' && !readOnly);
  const sentences = [
    REASONS[allowance.restriction],
    form.canFill && hasOpenFields
      ? 'You can fill in its open fields and sign.'
      : 'You can sign it.',
  ];
  if (!form.canAdd) sentences.push('You cannot add text, dates, ticks or initials.');
  if (!allowance.newVisibleField || !allowance.newField)
    sentences.push('Your signature can show only in a field that is there.');
  return sentences.join(' ');
}

/** What this file allows and why, and how it behaves here unlike in Acrobat. */
export function DocumentNotes({
  summary,
  form,
}: {
  summary: DocumentSummary;
  form: Form;
}): ReactNode {
  const [isClosed, setClosed] = useState(false);
  const notes = [
    restrictionNote(summary, form),
    form.hasScripts &&
      'This form’s scripts never run here, so nothing is added up or checked for you.',
    form.hasStrayWidgets &&
      'This PDF has fields that belong to no form, so they cannot be filled in. ' +
        'Once it is signed, they may look different in Chrome.',
    form.hasXfa &&
      form.canFill &&
      'This is an XFA form. Adobe’s readers will show the values that you sign here.',
  ].filter((note) => typeof note === 'string');
  if (notes.length === 0 || isClosed) return null;
  return (
    <div className="notice notes closable" data-testid="document-notes">
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
      <button type="button" aria-label="Close these notes" onClick={() => setClosed(true)}>
        ×
      </button>
    </div>
  );
}
