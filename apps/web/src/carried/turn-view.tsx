import { useEffect, useState, type ReactNode } from 'react';
import { ErrorText } from '../components/notice.tsx';
import { OwnFieldsScreen } from '../invited/own-fields-screen.tsx';
import { useErrorText } from '../language/use-error-text.ts';
import type { OpenedDocument } from '../signing/open-document.ts';
import { rememberedMark } from '../signing/remembered-mark.ts';
import { loadDraft } from '../signing/saved-drafts.ts';
import { useDraft } from '../signing/use-draft.ts';
import { Fetching } from './fetching.tsx';
import { MovedOn } from './moved-on.tsx';
import { draftIdOfTurn } from './saved-turns.ts';
import { recipientAt } from './standing.ts';
import { TurnProgress } from './turn-progress.tsx';
import { useTurn, type TurnOptions } from './use-turn.ts';

interface Props extends TurnOptions {
  /** Beside the file's name. */
  barAction: ReactNode;
  /** Above the signer's form, and below it. */
  notes?: ReactNode;
  aside?: ReactNode;
  refresh: () => Promise<void>;
}

async function openVersion({ token, version, position, saved }: Props): Promise<OpenedDocument> {
  const document = await version.file.document();
  const draftId = draftIdOfTurn(version.request.request_id, position);
  return {
    file: version.pdf,
    password: version.password ?? '',
    document,
    summary: await document.summary(),
    form: await document.form(position),
    // A signer's fields are the same in every version, and so is their draft.
    draft: await loadDraft(draftId),
    rememberedMark: await rememberedMark(),
    viewedAt: new Date().toISOString(),
    record: saved?.ceremony,
    carried: { draftId, link: `/d/${token}` },
  };
}

/** One signer's turn in a carried request, from reading until it counts. */
export function TurnView(props: Props): ReactNode {
  const errorText = useErrorText();
  const { version } = props;
  const [opened, setOpened] = useState<OpenedDocument>();
  const [problem, setProblem] = useState<string>();
  const open = async (): Promise<void> => {
    setProblem(undefined);
    await openVersion(props).then(setOpened, (error: unknown) => setProblem(errorText(error)));
  };
  useEffect(() => void open(), [version.pdf]);
  if (opened) return <OpenTurn {...props} opened={opened} />;
  return <Fetching title={version.request.title} share={1} problem={problem} onRetry={open} />;
}

function OpenTurn({ opened, ...props }: Props & { opened: OpenedDocument }): ReactNode {
  const errorText = useErrorText();
  const { api, version, position } = props;
  const { name = '', email = '' } = recipientAt(version.request, position) ?? {};
  const onSigned: Props['onSigned'] = async (ceremony) => {
    await draft.discard();
    await props.onSigned(ceremony);
  };
  const turn = useTurn({ ...props, onSigned }, opened.viewedAt);
  const kept = useDraft(opened, turn.record, { name, email });
  const wasSubmitted = kept.wasSubmitted || turn.isCodeMailed;
  // The sender may have corrected the address since the draft was saved.
  const draft = { ...kept, signer: { ...kept.signer, email }, wasSubmitted };
  const { finishing } = turn;
  if (finishing?.step === 'moved_on')
    return <MovedOn {...{ version, opened }} since={finishing.since} onGoOn={finishing.goOn} />;
  if (finishing)
    return (
      <TurnProgress
        finishing={finishing}
        isAwaitingPasskey={turn.isAwaitingPasskey}
        onRetry={turn.finish}
        onStartAgain={() => turn.startAgain().then(props.refresh)}
      />
    );
  return (
    <OwnFieldsScreen
      key={opened.summary.sha256}
      {...{ api, opened, draft, position }}
      ceremony={turn}
      maySignAtOnce={props.senderCode !== undefined}
      barAction={props.barAction}
      lead={
        <>
          {props.notes}
          {turn.setback !== undefined && (
            <p className="notice warn">
              <ErrorText>{errorText(turn.setback)}</ErrorText>
            </p>
          )}
        </>
      }
      aside={props.aside}
    />
  );
}
