import type { Api } from '@freesign/client';
import { readableTime } from '@freesign/domain';
import type { RequestAnswer } from '@freesign/evidence';
import { useState, type ReactNode } from 'react';
import { download } from '../components/download.ts';
import { Problem } from '../components/notice.tsx';
import { ProofDownloads } from '../components/proof-downloads.tsx';
import { useAction } from '../components/use-action.ts';

type Recipient = RequestAnswer['recipients'][number];

const TONES = {
  pending: 'warn',
  completed: 'ok',
  declined: 'fail',
  cancelled: 'info',
  expired: 'info',
};

function standingOf({ status, signed_at, decline_reason, mail }: Recipient): string {
  if (status === 'signed') return signed_at ? `Signed ${readableTime(signed_at)}` : 'Signed';
  if (status === 'declined') return `Declined: “${decline_reason}”`;
  if (status === 'waiting') return 'Has not signed';
  return mail === 'refused'
    ? 'Next, but their mail server refused the invitation. Check the address.'
    : 'Signs next';
}

/** One request: how far each recipient has come, and what the sender can do. */
export function RequestCard({
  api,
  bearer,
  request,
  onChange,
}: {
  api: Api;
  bearer: string;
  request: RequestAnswer;
  onChange: () => void;
}): ReactNode {
  const { request_id, title, status, recipients, next_position, expires_at, verification_url } =
    request;
  const { run, problem } = useAction();
  const [done, setDone] = useState<string>();
  const path = `/api/requests/${request_id}`;
  const act = (route: string, outcome: string, body?: object): void =>
    run(async () => {
      await api.call('POST', `${path}/${route}`, { bearer, body, once: true });
      setDone(outcome);
      onChange();
    });
  const correct = ({ position, name, email }: Recipient): void => {
    const typed = prompt(
      `The right address for ${name}. The link that went to the old one stops working.`,
      email,
    );
    if (typed) act(`recipients/${position}/address`, 'The address is corrected.', { email: typed });
  };
  const redo = ({ position, name }: Recipient): void => {
    const question =
      `Was the file that ${name} signed lost? ` +
      'They, and everyone after them, will be asked to sign again.';
    if (confirm(question)) act(`recipients/${position}/redo`, `${name} is asked to sign again.`);
  };
  const next = recipients[(next_position ?? 0) - 1];
  const saveReceipt = async (): Promise<void> =>
    download(
      'receipt.vc.json',
      'application/json',
      await api.bytes('GET', `${path}/documents/receipt`, { bearer }),
    );
  return (
    <section className="card stack" data-testid="request-card" data-status={status}>
      <div className="row apart">
        <h2>
          <bdi>{title}</bdi>
        </h2>
        <span className={`badge ${TONES[status]}`}>
          {status.charAt(0).toUpperCase() + status.slice(1)}
        </span>
      </div>
      {next?.position === 1 && !next.signing_url && (
        <p className="notice">
          Send the PDF to <bdi>{next.name}</bdi> yourself, by mail or chat. Our invitation holds
          only a link.
        </p>
      )}
      <ol className="people">
        {recipients.map((recipient) => (
          <li key={recipient.position}>
            <div className="row apart">
              <div>
                <bdi>{recipient.name}</bdi>, {recipient.email}
                <div className={recipient === next ? undefined : 'hint'}>
                  {standingOf(recipient)}
                </div>
              </div>
              <div className="row">
                {recipient.signing_url && (
                  <a className="button primary" href={recipient.signing_url}>
                    Sign now
                  </a>
                )}
                {next && recipient.status !== 'signed' && (
                  <button type="button" className="quiet" onClick={() => correct(recipient)}>
                    Correct the address
                  </button>
                )}
                {(next || status === 'completed') && recipient.status === 'signed' && (
                  <button type="button" className="quiet" onClick={() => redo(recipient)}>
                    File was lost
                  </button>
                )}
              </div>
            </div>
          </li>
        ))}
      </ol>
      {next && (
        <div className="row">
          <button type="button" onClick={() => act('remind', 'A reminder is on its way.')}>
            Remind
          </button>
          <button
            type="button"
            onClick={() => {
              if (confirm('Cancel this request? Nobody else can sign it then.'))
                act('cancel', 'The request is cancelled.');
            }}
          >
            Cancel the request
          </button>
          <span className="hint">Open until {readableTime(expires_at)}</span>
        </div>
      )}
      {verification_url && (
        <ProofDownloads
          stem="request"
          fetchBundle={() => api.bytes('GET', `${path}/documents/bundle`, { bearer })}
        >
          <button
            type="button"
            onClick={() => run(saveReceipt)}
            data-testid="download-receipt-button"
          >
            Receipt
          </button>
          <a href={verification_url}>Check the finished PDF</a>
        </ProofDownloads>
      )}
      <p role="status" className={done && !problem ? 'notice ok' : 'unseen'}>
        {!problem && done}
      </p>
      <Problem>{problem}</Problem>
    </section>
  );
}
