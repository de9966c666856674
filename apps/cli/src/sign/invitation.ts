import {
  checkFileForTurn,
  fetchTrustFiles,
  intentForTurn,
  mustBeMyTurn,
  turnOf,
  whyTurnIsVoid,
  type Api,
  type Intent,
} from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { normalizeEmail } from '@freesign/domain';
import type { FinalAnswer, InvitationAnswer } from '@freesign/evidence';
import { joinTrust, readTrustFile, verifyPdf } from '@freesign/verifier';
import { print, say } from '../terminal.ts';
import { readValues } from './field-values.ts';
import { choicesOf, intentOfRole } from './intent.ts';
import type { OpenedPdf } from './open-pdf.ts';
import type { SignOptions } from './options.ts';

/** What an invitation adds to a signature. */
export interface InvitedTurn {
  turn: ReturnType<typeof turnOf>;
  /** Says who gets the file next, or throws where the request has not taken the signature. */
  conclude(api: Api, final: FinalAnswer): Promise<void>;
}

/** Checks the file against the invitation, and fills the recipient's fields. */
export async function acceptInvitation(
  api: Api,
  token: string,
  { document, source }: OpenedPdf,
  options: SignOptions,
): Promise<{ typed: Intent; invited: InvitedTurn }> {
  const choices = await choicesOf(options);
  const invitation = await api.call<InvitationAnswer>('GET', `/api/sign/${token}`);
  const { recipient, sender, title } = invitation;
  mustBeMyTurn(invitation);
  if (options.email && normalizeEmail(options.email) !== recipient.email)
    throw new FreeSignError(
      'not_the_invited_address',
      `This invitation can be signed only as ${recipient.email}.`,
    );
  const summary = await document.summary();
  const report = await checkFileForTurn(invitation, summary, async () => {
    const trustFiles = await fetchTrustFiles(api);
    const trust = joinTrust(trustFiles.map(readTrustFile));
    return verifyPdf(source, { ...trust, password: options.password });
  });
  say(`${sender.name} (${sender.email}) asks you to sign "${title}".`);
  if (report) say(report.headline);
  const name = options.name ?? recipient.name;
  const invited = invitedTurn(token, invitation);
  if (invitation.prepared) {
    if (options.value) throw new FreeSignError('invalid_value', 'Fill in this file with --fill.');
    return { typed: await intentOfRole(document, recipient, title, options), invited };
  }
  if (options.fill) throw new FreeSignError('invalid_value', 'Fill in this file with --value.');
  const values = readValues(recipient.fields, options.value ?? []);
  return { typed: intentForTurn(invitation, summary, { ...choices, name }, values), invited };
}

function invitedTurn(token: string, invitation: InvitationAnswer): InvitedTurn {
  return {
    turn: turnOf(token, invitation),
    async conclude(api, { final_pdf_sha256 }) {
      const obstacle = await whyTurnIsVoid(api, token, final_pdf_sha256).catch(() => undefined);
      if (obstacle) throw new FreeSignError('turn_void', obstacle);
      print(`Pass it on to: ${invitation.pass_to.name} <${invitation.pass_to.email}>`);
    },
  };
}
