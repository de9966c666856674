import { fetchRequest, identityOf, parseLink, type Api } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import type { LinkAnswer } from '@freesign/evidence';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { RequestView } from '../carried/request-view.tsx';
import { clearStaleTurns, loadWho } from '../carried/saved-turns.ts';
import { recipientAt, whoIn, type Who } from '../carried/standing.ts';
import type { Version } from '../carried/use-version.ts';
import { stemOf } from '../components/download.ts';
import { Problem } from '../components/notice.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { useErrorText } from '../language/use-error-text.ts';
import { Delivery } from './delivery.tsx';
import type { Host } from './host.ts';

interface Props {
  api: Api;
  host: Host;
  link: string;
  /** Of the signer whom the host expects. */
  email: string | undefined;
}

interface Arrival {
  token: string;
  identity: string;
  request: LinkAnswer;
  who: Who | undefined;
}

/** Nobody, where the address signs in two roles: the signer then says which is meant. */
function signerWith(email: string, { recipients }: LinkAnswer): Who | undefined {
  const wanted = email.trim().toLowerCase();
  const found = recipients.filter((recipient) => recipient.email.toLowerCase() === wanted);
  if (found.length === 0)
    throw new FreeSignError('signer_not_found', `This request does not ask ${email} to sign.`, {
      params: { about: 'field', label: email },
    });
  return found.length === 1 ? found[0]?.position : undefined;
}

/** The host gets the file, so only its own key may open it: none is asked for, and none is kept. */
async function arrive({ api, link, email }: Props): Promise<Arrival> {
  const parsed = parseLink(link);
  if (new URL(parsed.server).origin !== location.origin)
    throw new FreeSignError(
      'wrong_server',
      `This link is not one of ${location.origin}. Load /embed.js from the service that made it.`,
      { params: { detail: 'Load /embed.js from the service that made it.' } },
    );
  const identity = identityOf(parsed);
  const [request] = await Promise.all([fetchRequest(api, parsed.token), clearStaleTurns()]);
  if (request.files_deleted_at)
    throw new FreeSignError(
      'files_deleted',
      'The service no longer has this document. Ask the sender for a copy.',
    );
  const expected = email ? signerWith(email, request) : undefined;
  const who = whoIn(request) ?? expected ?? (await loadWho(request.request_id));
  return { token: parsed.token, identity, request, who };
}

/** A carried request, by the link that the host supplies. */
export function EmbeddedRequest(props: Props): ReactNode {
  const t = useTranslations('embedding');
  const { api, host } = props;
  const errorText = useErrorText();
  const [wrongKey, setWrongKey] = useState<Error>();
  const { value, problem, reload } = useAnswer(() =>
    arrive(props).catch((error: unknown) => {
      host.report(error);
      throw error;
    }),
  );
  if (!value || wrongKey)
    return (
      <div className="narrow stack">
        <Problem>{wrongKey ? errorText(wrongKey) : problem}</Problem>
        {!value && !problem && <progress aria-label={t('loading')} />}
        {problem && (
          <button type="button" onClick={reload} data-testid="retry-button">
            {t('tryAgain')}
          </button>
        )}
      </div>
    );
  const { token, identity, request, who } = value;
  return (
    <RequestView
      {...{ api, token, request, who }}
      access={{ identity }}
      onOpen={async (file) => void (await file.readAbout(request.about))}
      onNoAccess={(why) => {
        setWrongKey(why);
        host.report(new FreeSignError('wrong_key', why.message));
      }}
      outcome={(version, party) => <Outcome {...{ host, version }} who={party} />}
    />
  );
}

/** Gives the host each verified version that has this signer's signature, or the request's end. */
function Outcome({ host, version, who }: { host: Host; version: Version; who: Who }): ReactNode {
  const { request, report, pdf, isFinished } = version;
  const { status, request_id } = request;
  const isEnded = status === 'declined' || status === 'cancelled' || status === 'expired';
  useEffect(() => {
    if (isEnded) host.tell({ type: 'ended', status, request_id });
  }, [status]);

  const me = recipientAt(request, who);
  const hasSigned = request.version.parts.some(({ position }) => position === who);
  if (!me || !hasSigned || isEnded) return null;
  const name = `${stemOf(pdf)}.${isFinished ? 'signed' : 'unfinished'}.pdf`;
  const signer = { name: me.name, email: me.email };
  return (
    <Delivery
      key={`${report.sha256} ${isFinished}`}
      host={host}
      file={new File([pdf], name)}
      facts={{ sha256: report.sha256, signer, finished: isFinished, request_id }}
    />
  );
}
