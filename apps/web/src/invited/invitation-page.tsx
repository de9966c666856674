'use client';
import {
  checkFileForTurn,
  fetchBundle,
  fetchTrustFiles,
  mustBeMyTurn,
  statusIfTurnIsVoid,
  turnOf,
  type Api,
} from '@freesign/client';
import type { InvitationAnswer } from '@freesign/evidence';
import { useEffect, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { ErasureNotice } from '../components/erasure-notice.tsx';
import { FileChooser } from '../components/file-chooser.tsx';
import { ErrorText, Problem } from '../components/notice.tsx';
import { ProofDownloads } from '../components/proof-downloads.tsx';
import { useInsecurity } from '../components/secure-context.ts';
import { TrafficPanel, useApi } from '../components/traffic.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { useFileTask } from '../components/use-file-task.ts';
import { bdi } from '../language/bdi.tsx';
import { dayOf } from '../language/day.ts';
import { FindingText } from '../language/findings/finding-text.tsx';
import { useErrorText } from '../language/use-error-text.ts';
import { openDocument } from '../signing/open-document.ts';
import { ceremonyOfTurn, loadFile, type SavedCeremony } from '../signing/saved-ceremonies.ts';
import { draftIdOf, forgetDraft, keptDrafts } from '../signing/saved-drafts.ts';
import { Signing } from '../signing/signing.tsx';
import { DeclineForm } from './decline-form.tsx';
import { OwnFieldsScreen } from './own-fields-screen.tsx';
import { PassOn } from './pass-on.tsx';
import { TurnScreen } from './turn-screen.tsx';

/** Where the link in an invitation leads. */
export function InvitationPage({ token }: { token: string }): ReactNode {
  const t = useTranslations();
  const { api, sent } = useApi();
  const insecurity = useInsecurity();
  const { value, problem, reload } = useAnswer(async () => {
    const invitation = await api.call<InvitationAnswer>('GET', `/api/sign/${token}`);
    return { invitation, saved: await ceremonyOfTurn(invitation.recipient.turn_id) };
  });
  const obstacle = insecurity ?? problem;
  return (
    <>
      {value && !obstacle ? (
        <Invitation
          key={value.invitation.status}
          api={api}
          token={token}
          {...value}
          reload={reload}
        />
      ) : (
        <div className="narrow stack">
          <h1>{t('invited.heading')}</h1>
          {obstacle ? (
            <Problem>{obstacle}</Problem>
          ) : (
            <progress aria-label={t('carried.loading')} />
          )}
        </div>
      )}
      <TrafficPanel sent={sent} />
    </>
  );
}

function whyNotNow(invitation: InvitationAnswer): unknown {
  try {
    mustBeMyTurn(invitation);
    return undefined;
  } catch (error) {
    return error;
  }
}

interface Props {
  api: Api;
  token: string;
  invitation: InvitationAnswer;
  saved: SavedCeremony | undefined;
  reload: () => void;
}

function Invitation({ api, token, invitation, saved, reload }: Props): ReactNode {
  const t = useTranslations('invited');
  const errorText = useErrorText();
  const { sender, recipient, recipients, verification_url } = invitation;
  // A signature that was given on this device can be finished and downloaded whatever the request
  // has come to.
  const isGiven = saved?.record.payload !== undefined;
  const closed = isGiven ? undefined : whyNotNow(invitation);
  const task = useFileTask(async (work, chosen, onProgress) => {
    const given = isGiven ? saved.record : undefined;
    const opened = await openDocument(work, chosen, onProgress, given, turnOf(token, invitation));
    const verify = async (): ReturnType<typeof work.verify> =>
      work.verify(
        chosen.file,
        chosen.password,
        { trustFiles: await fetchTrustFiles(api) },
        onProgress,
      );
    const report = isGiven ? undefined : await checkFileForTurn(invitation, opened.summary, verify);
    const form = invitation.prepared ? await opened.document.form(recipient.position) : opened.form;
    return { ...opened, form, record: saved?.record, report };
  });
  useEffect(() => {
    const resume = async (): Promise<void> => {
      // Reading the drafts clears those that have expired.
      await keptDrafts();
      if (closed) return;
      const file =
        (saved && (await loadFile(saved.record.envelopeId))) ??
        (await loadFile(draftIdOf(turnOf(token, invitation).id)));
      if (file) task.start(file);
    };
    void resume();
  }, []);

  const decline = (
    <DeclineForm
      onDecline={async (reason) => {
        await api.call('POST', `/api/sign/${token}/decline`, { body: { reason } });
        await forgetDraft(draftIdOf(turnOf(token, invitation).id));
        reload();
      }}
    />
  );
  if (task.state.step === 'done') {
    const opened = task.state.result;
    const passOn = (signed: File, finalSha256: string): ReactNode => (
      <PassOn
        invitation={invitation}
        signed={signed}
        statusIfVoid={() => statusIfTurnIsVoid(api, token, finalSha256)}
      />
    );
    const notes = opened.report && (
      <p className="notice notes" data-testid="earlier-signatures">
        <FindingText of={opened.report.headline_findings} english={opened.report.headline} />
      </p>
    );
    const person = { name: recipient.name, email: recipient.email };
    return (
      <Signing api={api} opened={opened} person={person} afterwards={passOn}>
        {(parts) =>
          invitation.prepared ? (
            <OwnFieldsScreen
              {...parts}
              position={recipient.position}
              notes={notes}
              aside={decline}
            />
          ) : (
            <TurnScreen {...parts} invitation={invitation} notes={notes} decline={decline} />
          )
        }
      </Signing>
    );
  }
  const passedOnBy = recipients[recipient.position - 2] ?? sender;
  return (
    <div className="narrow stack">
      <WhoAsks invitation={invitation} />
      <ErasureNotice request={invitation} />
      {closed ? (
        <p className="notice" role="status" data-testid="invitation-closed">
          {invitation.status === 'completed' ? (
            t('completed')
          ) : (
            <ErrorText>{errorText(closed)}</ErrorText>
          )}{' '}
          {verification_url && <a href={verification_url}>{t('checkCopy')}</a>}
        </p>
      ) : (
        <>
          <p>{t.rich(isGiven ? 'chooseForCopy' : 'choose', { name: passedOnBy.name, bdi })}</p>
          <FileChooser task={task} />
          {!isGiven && decline}
        </>
      )}
      {recipient.status === 'signed' && !invitation.proof_erased_at && (
        <ProofDownloads stem="request" fetchBundle={() => fetchBundle(api, token)} />
      )}
    </div>
  );
}

function WhoAsks({ invitation }: { invitation: InvitationAnswer }): ReactNode {
  const t = useTranslations();
  const format = useFormatter();
  const { title, sender, recipient } = invitation;
  const names = { name: sender.name, address: sender.email, you: recipient.email };
  return (
    <>
      <h1>
        <bdi>{sender.erased_at ? t('carried.untitled') : title}</bdi>
      </h1>
      <p className="lead">
        {sender.erased_at
          ? t('carried.parties.senderErased', { day: dayOf(sender.erased_at, format) })
          : t.rich('invited.asks', { ...names, bdi })}
      </p>
    </>
  );
}
