import { SentRequests } from '@freesign/client';
import type { Translator } from '@freesign/messages';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { StepHeading } from '../components/notice.tsx';
import { UndrawableNote } from '../components/undrawable-note.tsx';
import { useHistory } from '../filling/use-history.ts';
import { PREFILLED, type Draft, type DraftField } from './draft.ts';
import { FieldDesk, type Shown } from './field-desk.tsx';
import type { OpenedForRequest, Start } from './open-for-request.ts';
import { OwnValues } from './own-values.tsx';
import { RequestForm } from './request-form.tsx';
import { SaveTemplate } from './save-template.tsx';
import { composingIdOf, composingLinkOf, forgetRequest, saveRequest } from './saved-requests.ts';
import type { Sender } from './sender.ts';
import { SignerList } from './signer-list.tsx';
import { useSending, type Sent } from './use-sending.ts';

interface Props {
  sender: Sender;
  opened: OpenedForRequest;
  onSent: (sent: Sent) => void;
  onReplaceFile: (start: Start) => void;
  onDiscarded: () => void;
}

function noteOn(
  { fields, isFromTemplate }: Draft,
  { proposals }: OpenedForRequest,
  t: Translator<'composing'>,
): string {
  if (proposals.signaturesOnly) return t('composer.signaturesOnly');
  if (isFromTemplate) return t('composer.fromTemplate');
  const found = fields.filter(({ isProposed }) => isProposed).length;
  if (found === 0) return t('composer.noneFound');
  const isGuessed = fields.some(({ isGuess }) => isGuess);
  return t(isGuessed ? 'composer.guessed' : 'composer.found', { count: found });
}

/** An open PDF, from naming the people to making the request. */
export function Composer({ sender, opened, ...props }: Props): ReactNode {
  const t = useTranslations('composing');
  const { api, consent, login } = sender;
  const { sha256, pageCount } = opened.summary;
  const state = useHistory({ ...opened.draft, isByHand: opened.draft.isByHand || !consent.files });
  const { value: draft, edit } = state;
  const [chosenOwner, setOwner] = useState<string>();
  const owners = [...draft.signers.map(({ key }) => key), PREFILLED];
  const owner = owners.find((key) => key === chosenOwner) ?? owners[0] ?? PREFILLED;
  const [shown, show] = useState<Shown>();
  const onFieldRefused = (field: DraftField, problem: string): void => show({ field, problem });
  const sending = useSending(sender, opened, draft, { onSent: props.onSent, onFieldRefused });

  const id = composingIdOf(sha256);
  const start = { sha256, fileName: opened.file.name, draft };
  useEffect(() => void saveRequest({ id, ...start }), [draft]);
  useEffect(() => {
    history.replaceState(null, '', composingLinkOf(sha256));
    return () => history.replaceState(null, '', location.pathname);
  }, [sha256]);
  useEffect(() => {
    if (!login || draft.senderName) return;
    // Someone who has sent before is not asked for their name again.
    new SentRequests(api, login.token).list().then(
      ({ requests: [last] }) =>
        last && edit((now) => (now.senderName ? now : { ...now, senderName: last.sender.name })),
      () => undefined,
    );
  }, []);

  const side = useRef<HTMLDivElement>(null);
  const discard = (): void => {
    if (confirm(t('composer.discardQuestion'))) void forgetRequest(id).then(props.onDiscarded);
  };
  return (
    <div className="signing composing">
      <div className="file-bar" inert={sending.isBusy}>
        <StepHeading className="file-name">
          <bdi>{opened.file.name}</bdi>
        </StepHeading>
        <button
          type="button"
          className="quiet replace"
          onClick={() => props.onReplaceFile(start)}
          data-testid="replace-file-button"
        >
          {t('composer.replace')}
        </button>
        <button type="button" className="quiet" onClick={discard} data-testid="discard-button">
          {t('composer.discard')}
        </button>
      </div>
      <section
        className="desk"
        aria-label={t('composer.document')}
        inert={sending.share !== undefined}
      >
        <button
          type="button"
          className="skip"
          onClick={() => side.current?.querySelector<HTMLElement>('input, button')?.focus()}
          data-testid="skip-fields-button"
        >
          {t('composer.skip')}
        </button>
        <p className="notice notes" data-testid="found-fields">
          {noteOn(draft, opened, t)}
        </p>
        <FieldDesk
          {...{ state, pageCount, owner, shown }}
          chosen={opened}
          proposals={opened.proposals}
          onOwner={setOwner}
        />
      </section>
      <div ref={side} className="side stack">
        <RequestForm
          {...{ sender, state, sending }}
          note={
            <UndrawableNote
              document={opened.document}
              title={draft.title}
              roles={draft.signers.map(({ role }) => role)}
            />
          }
        >
          <SignerList state={state} onOwner={setOwner} onShowField={(field) => show({ field })} />
          <OwnValues state={state} />
        </RequestForm>
        <SaveTemplate {...{ opened, state, onFieldRefused }} />
      </div>
      {sending.dialog}
    </div>
  );
}
