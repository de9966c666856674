import {
  checkFileForTurn,
  fetchTrustFiles,
  intentForTurn,
  mustBeMyTurn,
  type Api,
  type Intent,
  type LocalDocument,
  type TypedValues,
} from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { normalizeEmail, type RequestField } from '@freesign/domain';
import type { InvitationAnswer } from '@freesign/evidence';
import type { ByteSource } from '@freesign/pdf';
import { joinTrust, readTrustFile, verifyPdf } from '@freesign/verifier';
import type { SignOptions } from './sign.ts';
import { say } from './terminal.ts';

function readValues(fields: readonly RequestField[], given: readonly string[]): TypedValues {
  const listed = fields.map(({ type, page }, i) => `${i + 1} (${type}, page ${page})`).join(', ');
  const refuse = (problem: string): never => {
    throw new FreeSignError('invalid_value', `${problem} Your fields are: ${listed}.`);
  };
  const values: TypedValues = {};
  for (const pair of given) {
    const [, number, text = ''] = /^(\d+)=([^]*)$/.exec(pair) ?? [];
    const type = fields[Number(number) - 1]?.type;
    if (!type || type === 'signature')
      refuse(`--value ${pair} is not NUMBER=TEXT for a field that takes a value.`);
    if (type === 'checkbox' && !/^(yes|no|true|false)$/i.test(text))
      refuse(`Field ${number} is a checkbox: give yes or no.`);
    values[Number(number) - 1] = type === 'checkbox' ? /^(yes|true)$/i.test(text) : text;
  }
  // What is signed empty can never be filled in, so that must be meant.
  const missing = fields.findIndex(({ type }, i) => type === 'text' && !(i in values));
  return missing === -1
    ? values
    : refuse(
        `Give --value ${missing + 1}=TEXT, or --value ${missing + 1}= to leave that field empty.`,
      );
}

/** Checks the file against the invitation, and fills the recipient's fields. */
export async function intentOfInvitation(
  {
    api,
    token,
    document,
    source,
  }: { api: Api; token: string; document: LocalDocument; source: ByteSource },
  chosen: Pick<Intent, 'mark' | 'subFilter' | 'variant'>,
  options: SignOptions,
): Promise<{ intent: Intent; invitation: InvitationAnswer }> {
  const invitation = await api.call<InvitationAnswer>('GET', `/api/sign/${token}`);
  const { recipient, sender, title } = invitation;
  mustBeMyTurn(invitation);
  if (options.email && normalizeEmail(options.email) !== recipient.email)
    throw new FreeSignError(
      'not_the_invited_address',
      `This invitation can be signed only as ${recipient.email}.`,
    );
  const summary = await document.summary();
  const report = await checkFileForTurn(invitation, summary, async () =>
    verifyPdf(source, {
      ...joinTrust((await fetchTrustFiles(api)).map(readTrustFile)),
      password: options.password,
    }),
  );
  say(
    `${sender.name} (${sender.email}) asks you to sign "${title}".`,
    ...(report ? [report.headline] : []),
  );
  return {
    invitation,
    intent: intentForTurn(
      invitation,
      summary,
      { ...chosen, name: options.name ?? recipient.name },
      readValues(recipient.fields, options.value ?? []),
    ),
  };
}
