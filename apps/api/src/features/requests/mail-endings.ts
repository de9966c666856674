// The mails of a request that has ended. Each export is named for its kind of mail.
import { filesKeptUntil, vouchersOf } from '@freesign/domain';
import { verificationUrl } from '@freesign/evidence';
import type { Block, Message } from '../../platform/mail/message.ts';
import {
  headOf,
  inTheirLanguage,
  isToSender,
  partyOf,
  reasonBy,
  senderOf,
  toDocument,
  toRequests,
  whichRequest,
  type MailFacts,
} from './mail-facts.ts';
import { partyAt } from './parties.ts';

/** We never see the file, so its hash is only ever someone's word, and the mail says whose. */
function whoVouches(facts: MailFacts, claimedBy: number, confirmedBy?: number): string {
  const { request, wording, t } = facts;
  const claim = t('result.claim', { signer: partyOf(facts, claimedBy) });
  if (confirmedBy !== undefined)
    return wording.paragraph(claim, t('result.confirmed', { party: partyOf(facts, confirmedBy) }));
  return wording.paragraph(claim, t(request.dispute ? 'result.contested' : 'result.unconfirmed'));
}

function whileKept({ request, wording, t }: MailFacts): string | undefined {
  const until = filesKeptUntil(request);
  return until && t('result.keptUntil', { time: wording.moment(until) });
}

/** Where the finished file is, and how to check it. Nothing if the request was reopened since. */
function result(facts: MailFacts): Block[] | undefined {
  const { request, to, token, publicUrl, wording, t } = facts;
  const completion = request.completions.at(-1);
  const [claim, confirmation] = vouchersOf(request);
  if (!completion || !claim) return undefined;
  const hash: Block[] = [
    { label: t('result.hash'), hash: completion.final_pdf_sha256 },
    { note: whoVouches(facts, claim.by, confirmation?.by) },
  ];
  const checkUrl = inTheirLanguage(facts, verificationUrl(publicUrl, completion.verification_code));
  if (request.carriage && !request.carriage.deletedAt) {
    return [
      wording.paragraph(t('result.download'), whileKept(facts)),
      ...toDocument(facts, t('result.getSignedPdf')),
      ...hash,
      { link: t('result.checkAnyCopy'), url: checkUrl },
    ];
  }
  const documents = `${publicUrl}/api/sign/${token}/documents`;
  const proofs: Block[] = [
    { link: t('shared.receipt'), url: `${documents}/receipt` },
    { link: t('result.bundle'), url: `${documents}/bundle` },
  ];
  return [
    to === claim.by
      ? t('result.withYou')
      : t('result.withOther', { signer: partyOf(facts, claim.by) }),
    ...hash,
    { button: t('result.checkYourCopy'), url: checkUrl },
    // Someone in copy gets no proof: it holds the signers' IP addresses.
    ...(to >= 0 ? proofs : []),
  ];
}

function withResult(facts: MailFacts, kind: 'completed' | 'restored'): Message | undefined {
  const blocks = result(facts);
  if (!blocks) return undefined;
  const news = facts.t(`${kind}.news`, { sender: senderOf(facts) });
  return { ...headOf(facts, kind), blocks: [news, whichRequest(facts), ...blocks] };
}

export const completed = (facts: MailFacts): Message | undefined => withResult(facts, 'completed');

export const restored = (facts: MailFacts): Message | undefined => withResult(facts, 'restored');

export function deleting(facts: MailFacts): Message | undefined {
  const { request, wording, t } = facts;
  if (request.carriage?.deletedAt) return undefined;
  return {
    ...headOf(facts, 'deleting'),
    blocks: [
      wording.paragraph(t('deleting.news'), whileKept(facts), t('deleting.afterwards')),
      whichRequest(facts),
      ...toDocument(facts, t('deleting.getPdf')),
    ],
  };
}

export function declined(facts: MailFacts): Message {
  const { request, parties, declineReason, wording, t } = facts;
  const position = request.recipients.find(({ hasDeclined }) => hasDeclined)?.position;
  if (!position) throw new Error(`Nobody has declined ${request.id}.`);
  const { name, email } = partyAt(parties, position);
  const head = headOf(facts, 'declined');
  // The reason was written for the sender, who may also be the only one to know the address.
  if (!isToSender(facts)) {
    const news = t('declined.toOthers', { name: wording.quoted(name) });
    return {
      ...head,
      blocks: [wording.paragraph(news, t('shared.unfinished')), whichRequest(facts)],
    };
  }
  const news = t('declined.toSender', { signer: partyOf(facts, position) });
  return {
    ...head,
    blocks: [
      wording.paragraph(news, t('shared.revise')),
      ...reasonBy(facts, email, declineReason),
      whichRequest(facts),
      toRequests(facts),
    ],
  };
}

export function cancelled(facts: MailFacts): Message {
  const { request, to, wording, t } = facts;
  const sender = senderOf(facts);
  const isAsked = to > 0 && !request.recipients[to - 1]?.signed;
  const news = isAsked
    ? t('cancelled.toAsked', { sender })
    : wording.paragraph(t('cancelled.toOthers', { sender }), t('shared.unfinished'));
  return { ...headOf(facts, 'cancelled'), blocks: [news, whichRequest(facts)] };
}

export function expired(facts: MailFacts): Message {
  const { wording, t } = facts;
  const news = t('expired.news');
  return {
    ...headOf(facts, 'expired'),
    blocks: isToSender(facts)
      ? [wording.paragraph(news, t('shared.revise')), whichRequest(facts), toRequests(facts)]
      : [wording.paragraph(news, t('shared.unfinished')), whichRequest(facts)],
  };
}
