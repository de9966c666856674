import type { EnrolmentOptionsAnswer } from '@freesign/evidence';
import type { Api, CallOptions } from './api.ts';
import type { FinishedCeremony } from './ceremony-record.ts';

/**
 * Lets the signer's address sign without a code from now on. `create` is
 * navigator.credentials.create(), in JSON.
 */
export async function enrolPasskey(
  api: Api,
  { envelopeId, sessionKey: key, signer }: FinishedCeremony,
  create: (options: object) => Promise<object>,
): Promise<void> {
  const path = `/api/envelopes/${envelopeId}/webauthn/register`;
  const signer_email = signer.intent.email;
  const as: CallOptions['as'] = [{ envelopeId, key }, 'webauthn.register'];
  const { challenge_id, options } = await api.call<EnrolmentOptionsAnswer>(
    'POST',
    `${path}/options`,
    { as, body: { signer_email } },
  );
  await api.call('POST', `${path}/verify`, {
    as,
    body: { signer_email, challenge_id, credential: await create(options) },
  });
}
