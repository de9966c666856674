import { Ceremony, createEnvelope, readInvitationLink, settleIntent } from '@freesign/client';
import { apiKey } from '../api-key.ts';
import { connect } from '../connect.ts';
import { openInput } from '../files.ts';
import { OutputFile } from '../output-file.ts';
import { Questions, type Asker } from '../terminal.ts';
import { obtainConsent } from './consent.ts';
import { finishAndSave } from './finish.ts';
import { intentOfFlags } from './intent.ts';
import type { acceptInvitation } from './invitation.ts';
import { openAndCopy } from './open-pdf.ts';
import type { SignOptions } from './options.ts';
import { proveAddress, signersCode } from './prove-address.ts';
import { warnOf } from './warnings.ts';

/** Signs one PDF, from reading it to saving the signed file. Each step is a file in this folder. */
export async function sign(
  path: string,
  options: SignOptions,
  questions: Asker = new Questions(),
  accept?: typeof acceptInvitation,
): Promise<void> {
  const { server, token } = options.invite
    ? readInvitationLink(options.invite)
    : { server: options.server, token: undefined };
  // An invitation needs no key, and someone else chose the server in its link.
  const { api, impatient } = connect(server, options.language, token ? undefined : apiKey());
  const input = await openInput(path);
  const output = await OutputFile.create(path, options);
  try {
    const pdf = await openAndCopy(input, output, options.password);
    const { typed, invited } =
      token && accept
        ? await accept(impatient, token, pdf, options)
        : { typed: await intentOfFlags(pdf.document, options), invited: undefined };
    const intent = await settleIntent(pdf.document, typed);
    await warnOf(pdf.document, intent);
    const consent = await obtainConsent(impatient, intent, options, questions);
    const { sha256 } = await pdf.document.summary();
    const record = await createEnvelope(api, sha256, invited?.turn, { listed: !options.unlisted });
    const ceremony = new Ceremony(api, pdf.document, record);
    await proveAddress(intent.email, signersCode(ceremony, intent, consent), consent, questions);
    const final = await finishAndSave(api, ceremony, output, pdf.source.size);
    await invited?.conclude(api, final);
  } finally {
    questions.close();
    await Promise.all([input.close(), output.draft.close()]);
  }
}
