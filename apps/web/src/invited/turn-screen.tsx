import {
  defaultValue,
  intentForTurn,
  whyTurnIsVoid,
  type Api,
  type Intent,
  type TypedValues,
} from '@freesign/client';
import type { FieldType, RequestField } from '@freesign/domain';
import type { InvitationAnswer } from '@freesign/evidence';
import type { PdfReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { FIELD_NAMES } from '../components/field-names.ts';
import { PageBox } from '../preview/page-box.tsx';
import { Preview } from '../preview/preview.tsx';
import type { OpenedDocument } from '../signing/open-document.ts';
import { SigningScreen } from '../signing/signing-screen.tsx';
import { StampPreview } from '../signing/stamp-preview.tsx';
import { PassOn } from './pass-on.tsx';

interface Props {
  api: Api;
  token: string;
  invitation: InvitationAnswer;
  opened: OpenedDocument;
  report: PdfReport | undefined;
  decline: ReactNode;
}

/** The signing screen, with the recipient's fields where the sender put them. */
export function TurnScreen({ api, token, invitation, opened, report, decline }: Props): ReactNode {
  const { name, email, fields } = invitation.recipient;
  const [typed, setTyped] = useState<TypedValues>(opened.record?.signer?.intent.typedValues ?? {});
  const [page, setPage] = useState(fields[0]?.page ?? 1);
  const valueOf = (type: FieldType, index: number, intent: Intent): string | boolean =>
    typed[index] ?? defaultValue(type, intent.name, navigator.language);

  const shownValue = (type: FieldType, index: number, intent: Intent): ReactNode => {
    const value = valueOf(type, index, intent);
    if (value === true) return '✓';
    // An empty field shows its number.
    return value || index + 1;
  };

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
                  <span className="value">{shownValue(field.type, i, intent)}</span>
                )}
              </PageBox>
            ),
        )}
      </Preview>
      {decline}
    </section>
  );

  const input = ({ type, page: at }: RequestField, index: number, intent: Intent): ReactNode => {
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
            checked={valueOf(type, index, intent) === true}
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
          value={String(valueOf(type, index, intent))}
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
        {fields.map((field, index) => input(field, index, intent))}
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
      whyNot={() => whyTurnIsVoid(api, token, finalSha256)}
    />
  );
  return (
    <SigningScreen
      api={api}
      opened={opened}
      turn={{ first: { name, email }, document, inputs, settle, afterwards }}
    />
  );
}
