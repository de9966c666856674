// The mail to the other parties of someone who was erased. It never says who that was.
import type { Block, Message } from '../../platform/mail/message.ts';
import { headOf, whichRequest, type Headed, type MailFacts } from './mail-facts.ts';

function newsOf(facts: MailFacts): { kind: Headed; blocks: Block[] } {
  const { request, to, token, publicUrl, wording, t } = facts;
  if (request.completions.length === 0) {
    const news = wording.paragraph(t('erasedUnfinished.news'), t('shared.unfinished'));
    return { kind: 'erasedUnfinished', blocks: [news] };
  }
  const until = request.erasure?.proof?.until;
  // Someone in copy gets no proof: it holds the signers' IP addresses.
  if (!until || to < 0) {
    const news = wording.paragraph(t('erasedProof.news'), t('erased.stillValid'));
    return { kind: 'erasedProof', blocks: [news] };
  }
  const documents = `${publicUrl}/api/sign/${token}/documents`;
  const news = t('erasingProof.news', { time: wording.moment(until) });
  return {
    kind: 'erasingProof',
    blocks: [
      wording.paragraph(news, t('erased.stillValid')),
      { button: t('erasingProof.download'), url: `${documents}/bundle` },
      { link: t('shared.receipt'), url: `${documents}/receipt` },
    ],
  };
}

export function erased(facts: MailFacts): Message | undefined {
  const { request, parties, wording, t } = facts;
  if (!request.erasure) return undefined;
  const { kind, blocks } = newsOf(facts);
  const day = wording.day(request.erasure.at);
  const file = request.carriage && t('erased.fileDeleted');
  if (parties.sender.erased_at === undefined) {
    const news = wording.paragraph(t('erased.ofParty', { day }), file);
    return { ...headOf(facts, kind), blocks: [news, ...blocks, whichRequest(facts)] };
  }
  // The title went with the sender, so only its day can say which request this is.
  const made = wording.moment(request.createdAt);
  return {
    subject: t(`${kind}.subject`, { title: t('erased.untitled', { made }) }),
    heading: t(`${kind}.heading`),
    blocks: [
      wording.paragraph(t('erased.ofSender', { made, day }), file),
      ...blocks,
      { label: t('erased.firstHash'), hash: request.documentSha256 },
    ],
  };
}
