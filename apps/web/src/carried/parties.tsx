import type { LinkAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { bdi } from '../language/bdi.tsx';
import { dayOf } from '../language/day.ts';
import { stateOf, type Recipient, type Who } from './standing.ts';

/** Who asks, and in their own words why. */
export function SendersWords({ request }: { request: LinkAnswer }): ReactNode {
  const t = useTranslations('carried.parties');
  const format = useFormatter();
  const { sender, message } = request;
  if (sender.erased_at)
    return <p className="hint">{t('senderErased', { day: dayOf(sender.erased_at, format) })}</p>;
  return (
    <div className="stack tight" data-testid="senders-words">
      <p className="hint">{t.rich('from', { name: sender.name, address: sender.email, bdi })}</p>
      {message && (
        <blockquote className="message" dir="auto">
          {message}
        </blockquote>
      )}
    </div>
  );
}

/** A signer's name, state and address, inside an element of the class `party`. */
export function Party({
  recipient,
  request,
  isYou,
}: {
  recipient: Recipient;
  request: LinkAnswer;
  isYou?: boolean;
}): ReactNode {
  const t = useTranslations('carried');
  const format = useFormatter();
  const { name, erased_at: erasedAt } = recipient;
  return (
    <>
      <span>
        <bdi>{erasedAt ? t('parties.erased', { day: dayOf(erasedAt, format) }) : name}</bdi>{' '}
        {isYou && t('parties.you')}
      </span>
      <span className="badge">
        {stateOf(recipient, request.status === 'pending', { t, format })}
      </span>
      <bdi className="hint">{recipient.email}</bdi>
    </>
  );
}

/** Every signer, and how far they are. */
export function Signers({ request, who }: { request: LinkAnswer; who?: Who }): ReactNode {
  const t = useTranslations('carried.parties');
  return (
    <ol className="plain parties" aria-label={t('signers')} data-testid="signers">
      {request.recipients.map((recipient) => (
        <li key={recipient.position} className="party" data-state={recipient.state}>
          <Party recipient={recipient} request={request} isYou={recipient.position === who} />
          {recipient.decline_reason && <q dir="auto">{recipient.decline_reason}</q>}
        </li>
      ))}
    </ol>
  );
}
