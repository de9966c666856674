import {
  defaultValue,
  intentForTurn,
  whyTurnIsVoid,
  type Api,
  type Intent,
  type TypedValues,
} from '@freesign/client';
import type { InvitationAnswer } from '@freesign/evidence';
import type { PdfReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { FIELD_NAMES } from '../components/field-names.ts';
import { PageBox } from '../preview/page-box.tsx';
import { Preview } from '../preview/preview.tsx';
import type { OpenedDocument } from '../signing/open-document.ts';
import { SigningDesk } from '../signing/signing-desk.tsx';
import { StampPreview } from '../signing/stamp-preview.tsx';
import { PassOn } from './pass-on.tsx';

interface Props {
  api: Api;
  invitation: InvitationAnswer;
  opened: OpenedDocument;
  report: PdfReport | undefined;
  decline: ReactNode;
}

/** The signing desk, with the recipient's fields where the sender put them. */
export function TurnDesk({ api, invitation, opened, report, decline }: Props): ReactNode {
  const { name, email, fields } = invitation.recipient;
  const [typed, setTyped] = useState<TypedValues>(opened.record?.signer?.intent.typedValues ?? {});
  const [page, setPage] = useState(fields[0]?.page ?? 1);
  const valueOf = (index: number, intent: Intent): string | boolean =>
    typed[index] ?? defaultValue(fields[index]!.type, intent.name, navigator.language);

  const document = (intent: Intent): ReactNode => (
    <section className="stack tight" aria-label="Document">
      {report && (
        <p className="notice" data-testid="earlier-signatures">
          {report.headline}
        </p>
      )}
      <Preview file={opened.file} password={opened.password} page={page} onPage={setPage}>
        {fields.map(
          (field, i) =>
            field.page === page && (
              <PageBox
                key={i}
                box={field}
                label={`Field ${i + 1}: ${FIELD_NAMES[field.type]}`}
                testId="field-box"
              >
                {field.type === 'signature' ? (
                  <StampPreview intent={intent} />
                ) : (
                  <span className="value">
                    {valueOf(i, intent) === true ? '✓' : valueOf(i, intent) || i + 1}
                  </span>
                )}
              </PageBox>
            ),
        )}
      </Preview>
      {decline}
    </section>
  );

  const input = (index: number, intent: Intent): ReactNode => {
    const { type, page: at } = fields[index]!;
    const label = `${index + 1}. ${FIELD_NAMES[type]}, page ${at}`;
    const shared = { onFocus: () => setPage(at), 'data-testid': `field-${index + 1}-input` };
    const set = (value: string | boolean): void => setTyped((now) => ({ ...now, [index]: value }));
    if (type === 'signature')
      return (
        <div key={index}>
          <button type="button" className="quiet" onClick={shared.onFocus}>
            {label}
          </button>
        </div>
      );
    if (type === 'checkbox')
      return (
        <label key={index} className="tick">
          <input
            type="checkbox"
            checked={valueOf(index, intent) === true}
            onChange={({ target }) => set(target.checked)}
            {...shared}
          />
          {label}
        </label>
      );
    return (
      <label key={index} className="field">
        {label}
        <input
          value={String(valueOf(index, intent))}
          onChange={({ target }) => set(target.value)}
          dir="auto"
          maxLength={2000}
          {...shared}
        />
      </label>
    );
  };
  const inputs = (intent: Intent): ReactNode =>
    fields.length > 0 && (
      <fieldset className="stack">
        <legend>Your fields</legend>
        <p className="hint">
          What you enter goes into the PDF, and is never sent. It cannot be changed after you sign.
        </p>
        {fields.map((_, index) => input(index, intent))}
      </fieldset>
    );

  const settle = (intent: Intent): Intent => ({
    ...intentForTurn(invitation, opened.summary, intent, typed, navigator.language),
    typedValues: typed,
  });
  const afterwards = (signed: File, finalSha256: string): ReactNode => (
    <PassOn
      invitation={invitation}
      signed={signed}
      whyNot={() => whyTurnIsVoid(api, opened.turn!.token, finalSha256)}
    />
  );
  return (
    <SigningDesk
      api={api}
      opened={opened}
      turn={{ first: { name, email }, document, inputs, settle, afterwards }}
    />
  );
}
