import type { Message } from './message.ts';
import type { Wording } from './wording.ts';

/** What a code is good for. */
export interface CodeUse {
  /** To sign, to prove a party's address without signing, to send, or to manage passkeys. */
  purpose: 'sign' | 'vouch' | 'send' | 'passkeys';
  /** The address of the sender whose request it is for. */
  inviter?: string;
}

function useOf({ purpose, inviter }: CodeUse, wording: Wording): string {
  const { t } = wording;
  if (purpose === 'send') return t('code.toSend');
  if (purpose === 'passkeys') return t('code.toManagePasskeys');
  if (!inviter) return t('code.toSign');
  const sender = wording.address(inviter);
  return t(purpose === 'sign' ? 'code.toSignRequest' : 'code.toActOnRequest', { sender });
}

/** The mail with a one-time code. */
export function codeMessage(
  code: string,
  use: CodeUse,
  { serviceName, codeLifeSeconds }: { serviceName: string; codeLifeSeconds: number },
  wording: Wording,
): Message {
  const { t } = wording;
  const minutes = Math.ceil(codeLifeSeconds / 60);
  return {
    subject: t('code.subject', { service: wording.apart(serviceName) }),
    heading: t('code.heading'),
    blocks: [
      { label: t('code.label'), code },
      wording.paragraph(useOf(use, wording), t('code.life', { minutes })),
      t(use.purpose === 'passkeys' ? 'code.keepSecret' : 'code.keepSecretOrOthersSign'),
      { note: t('code.ignore') },
    ],
  };
}
