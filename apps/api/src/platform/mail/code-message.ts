import type { Message } from './message.ts';
import { shownAddress } from './quoting.ts';

/** What a code is good for. */
export interface CodeUse {
  /** To sign, to prove a party's address without signing, to send, or to manage passkeys. */
  purpose: 'sign' | 'vouch' | 'send' | 'passkeys';
  /** The address of the sender whose request it is for. */
  inviter?: string;
}

function useOf({ purpose, inviter }: CodeUse): string {
  if (purpose === 'send') return 'send, manage and sign your own signature requests';
  if (purpose === 'passkeys') return 'see and remove your passkeys';
  if (!inviter) return 'sign your document';
  const verb = purpose === 'sign' ? 'sign' : 'act on';
  return `${verb} the document that ${shownAddress(inviter)} sent`;
}

/** The mail with a one-time code. */
export function codeMessage(
  code: string,
  use: CodeUse,
  { serviceName, codeLifeSeconds }: { serviceName: string; codeLifeSeconds: number },
): Message {
  const minutes = Math.ceil(codeLifeSeconds / 60);
  const life = minutes === 1 ? '1 minute' : `${minutes} minutes`;
  return {
    subject: `Your code for ${serviceName}`,
    heading: 'Confirm your address',
    blocks: [
      { label: 'Your code is', code },
      `Enter it to ${useOf(use)}. It works for ${life}.`,
      use.purpose === 'passkeys'
        ? 'Never pass it on.'
        : 'Never pass it on: whoever has it can sign in your name.',
      { note: 'If you did not ask for it, ignore this mail.' },
    ],
  };
}
