import { defaultValue, intentForTurn, type Intent, type TypedValues } from '@freesign/client';
import type { RequestField } from '@freesign/domain';
import type { InvitationAnswer } from '@freesign/evidence';
import { useRef, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { DocumentView, type DocumentHandle } from '../document/document-view.tsx';
import { MovableBox } from '../document/movable-box.tsx';
import { Tick } from '../filling/added-box.tsx';
import { Appearance } from '../filling/appearance.tsx';
import { withValue } from '../filling/filling.ts';
import { useSigningLanguage } from '../filling/use-signing-language.ts';
import { choicesOf } from '../signing/saved-drafts.ts';
import { goToSignerForm } from '../signing/signer-form.tsx';
import { SigningScreen } from '../signing/signing-screen.tsx';
import type { SigningParts } from '../signing/signing.tsx';
import { useBacking } from '../signing/use-backing.ts';
import { TurnInput } from './turn-input.tsx';

interface Props extends SigningParts {
  invitation: InvitationAnswer;
  /** Shown above the document. */
  notes: ReactNode;
  decline: ReactNode;
}

/** The signing screen, with the recipient's fields where the sender put them. */
export function TurnScreen({ invitation, notes, decline, ...parts }: Props): ReactNode {
  const t = useTranslations('invited.fields');
  const nameOf = useTranslations('fieldNames');
  const { locale } = useSigningLanguage();
  const { api, opened, draft } = parts;
  const { fields } = invitation.recipient;
  const view = useRef<DocumentHandle>(null);
  const main = fields.find(({ type }) => type === 'signature');
  const signer = choicesOf(draft.signer, useBacking(view, main));
  const pen = { api, document: opened.document, signer };
  const typed = draft.filling.values as TypedValues;

  function valueOf({ type }: RequestField, index: number): string | boolean {
    const entered = type === 'date' ? undefined : typed[index];
    return entered ?? defaultValue(type, signer.name, locale, api.now());
  }

  function contentOf(field: RequestField, index: number): ReactNode {
    const { type, ...placement } = field;
    const value = valueOf(field, index);
    if (type === 'signature') {
      const kind = field === main ? 'signature' : 'mark';
      return <Appearance pen={pen} item={{ kind, placement }} />;
    }
    if (type === 'initials' && value)
      return <Appearance pen={pen} item={{ kind: type, placement, text: String(value) }} />;
    // An empty field shows its number.
    return value === true ? (
      <Tick />
    ) : (
      <span className="value" dir="auto">
        {value || index + 1}
      </span>
    );
  }

  const overlay = (page: number): ReactNode =>
    fields.map(
      (field, i) =>
        field.page === page && (
          <MovableBox
            key={i}
            placement={field}
            label={t('box', { number: i + 1, name: nameOf(field.type) })}
            testId="field-box"
          >
            {contentOf(field, i)}
          </MovableBox>
        ),
    );

  const inputs = fields.length > 0 && (
    <fieldset className="stack">
      <legend>{t('legend')}</legend>
      <p className="hint">{t('neverSent')}</p>
      {fields.map((field, index) => (
        <TurnInput
          key={index}
          field={field}
          number={index + 1}
          value={valueOf(field, index)}
          onChange={(value) =>
            draft.edit((now) => withValue(now, String(index), value), `fill ${index}`)
          }
          onShow={() => void view.current?.reveal(field)}
        />
      ))}
    </fieldset>
  );

  const intent = (): Intent => ({
    ...intentForTurn(invitation, opened.summary, signer, typed, locale),
    typedValues: typed,
  });
  return (
    <SigningScreen
      {...parts}
      inputs={inputs}
      aside={decline}
      onSubmit={(proceed) => proceed(intent())}
    >
      {notes}
      <DocumentView
        ref={view}
        file={opened.file}
        password={opened.password}
        pageCount={opened.summary.pageCount}
        overlay={overlay}
      />
      <button type="button" className="primary to-form" onClick={goToSignerForm}>
        {t('fillAndSign')}
      </button>
    </SigningScreen>
  );
}
