import { wordsFor } from '../../apps/api/src/features/requests/mail-facts.ts';
import { MAIL_TEXTS } from '../../apps/api/src/features/requests/mail-texts.ts';
import { mailTo } from '../../apps/api/src/platform/mail/mailer.ts';

const at = '2027-01-05T09:30:00.000Z';
const signed = (position) => ({ position, signed: { envelopeId: 'env', finalSha256: 'f', at } });
const STATES = {
  completed: { status: 'completed', recipients: [signed(1), signed(2)], endedAt: at },
  declined: { status: 'declined', recipients: [signed(1), { position: 2, hasDeclined: true }] },
  disputed: { dispute: { position: 1, by: 2, at } },
  bounced: { recipients: [{ position: 1, isUnreachable: true }, { position: 2 }] },
};
STATES.restored = STATES.deleting = STATES.completed;
STATES.erased = { ...STATES.completed, erasure: { at, parties: {}, proof: { until: at } } };

export const PUBLIC_URL = 'https://sign.example.com';

/** A mail about a lease with two tenants. `words` replaces everything that a party typed. */
export async function mailOf(
  kind,
  { to = 2, isCarried = true, words, state, language, sender } = {},
) {
  const party = (name, email) => ({ name: words ?? name, email, language });
  const parties = {
    title: words ?? 'Lease for 12 Elm Street',
    message: words ?? 'Hello both,\n\nhere is the lease as we discussed. Keys on Friday!',
    sender: { ...party('Lena Ortiz', 'lena@example.com'), ...sender },
    recipients: [party('Tom Baker', 'tom@example.org'), party('Uma Rao', 'uma@example.net')],
    copies: [party('Carl', 'carl@example.com')],
  };
  const { wording, t } = await wordsFor(parties, to);
  const message = MAIL_TEXTS[kind]({
    ...{ wording, t, parties, to },
    about: 1,
    token: 'TOKEN',
    publicUrl: PUBLIC_URL,
    declineReason: words ?? 'The rent is not what we agreed.',
    disputeReason: words ?? 'The file does not open.',
    request: {
      id: 'req',
      status: 'pending',
      documentSha256: 'cd34'.repeat(16),
      createdAt: at,
      expiresAt: '2027-01-31T09:30:00.000Z',
      recipients: [signed(1), { position: 2 }],
      completions: [{ final_pdf_sha256: 'ab12'.repeat(16), verification_code: 'sf_abcdef', at }],
      carriage: isCarried ? { opened: {}, fetched: {} } : undefined,
      ...STATES[kind],
      ...state,
    },
  });
  return message && mailTo('reader@example.com', message, { serviceName: 'FreeSign' }, wording);
}
