import { writeFile } from 'node:fs/promises';
import {
  Api,
  Ceremony,
  createEnvelope,
  fetchBundle,
  LocalDocument,
  readInvitationLink,
  settleIntent,
  whyTurnIsVoid,
  type Intent,
} from '@freesign/client';
import { FreeSignError, hasCode, messageOf } from '@freesign/crypto';
import type { ConsentAnswer, FinalAnswer } from '@freesign/evidence';
import { decodePicture, fileSource, type SignatureTarget } from '@freesign/pdf';
import { openInput, readInput } from './files.ts';
import { freePath, OutputFile, stemOf } from './output-file.ts';
import { packagedFonts, VERSION } from './package-files.ts';
import { print, progress, Questions, say } from './terminal.ts';

export interface SignOptions {
  name?: string;
  email?: string;
  invite?: string;
  value?: string[];
  server: string;
  acceptConsent?: boolean;
  out?: string;
  force?: boolean;
  password?: string;
  title?: string;
  image?: string;
  field?: string;
  page?: number;
  box?: [number, number, number, number];
  invisible?: boolean;
  cades?: boolean;
  platformSeal?: boolean;
}

type Asker = Pick<Questions, 'ask' | 'tell' | 'close'>;

/** A server that restarts within half a minute does not cost the signature. */
const RETRY_DELAYS = [200, 1000, 2000, 4000, 8000, 15_000];

export async function sign(
  path: string,
  options: SignOptions,
  questions: Asker = new Questions(),
): Promise<void> {
  const userAgent = `freesign/${VERSION} (${process.platform})`;
  const { server, token } = options.invite
    ? readInvitationLink(options.invite)
    : { server: options.server, token: undefined };
  // Before a code is mailed there is nothing to lose, so a server that is away is reported at once.
  const impatient = new Api(server, { userAgent, retryDelays: [] });
  const api = new Api(server, { userAgent, retryDelays: RETRY_DELAYS });
  const input = await openInput(path);
  const output = await OutputFile.create(path, options);
  try {
    // Once the copy is whole it is read in place of the input, which someone may edit while the signer reads their mail.
    let current = input;
    const source = await fileSource({
      stat: () => input.stat(),
      read: (...range) => current.read(...range),
    });
    const pass = { copyTo: output.write.bind(output), onProgress: progress('Reading') };
    const document = await LocalDocument.open(source, {
      fonts: packagedFonts,
      password: options.password,
      ...pass,
    });
    current = output.draft;

    const chosen = await choicesOf(options);
    const { intent: typed, invitation } = token
      ? await (
          await import('./invitation.ts')
        ).intentOfInvitation({ api: impatient, token, document, source }, chosen, options)
      : {
          intent: {
            ...chosen,
            name: options.name!,
            email: options.email!,
            title: options.title,
            target: await targetOf(document, options),
          },
        };
    const intent = await settleIntent(document, typed);
    const consent = await impatient.call<ConsentAnswer>('GET', '/api/consent');
    if (intent.variant && !consent.signature_variants.includes(intent.variant))
      throw new FreeSignError(
        'variant_disabled',
        'This server makes no platform seals. Leave --platform-seal out.',
      );
    if (!options.acceptConsent) await askConsent(consent, questions);
    const turn = invitation && { token: token!, id: invitation.recipient.turn_id! };
    const ceremony = new Ceremony(
      api,
      document,
      await createEnvelope(api, (await document.summary()).sha256, turn),
    );
    await proveAddress(ceremony, () => ceremony.sendCode(intent, consent), consent, questions);

    const failure = await ceremony.finish().then(
      () => undefined,
      (error: unknown) => error,
    );
    const { file, final } = ceremony.record;
    if (!file) throw failure;
    const saved = await output.finish(file.tail, source.size);
    print(`Signed: ${saved}`);
    if (!final)
      throw new FreeSignError(
        'not_finalized',
        `The file is signed, but the server has not recorded its final hash. ${messageOf(failure)}`,
      );
    print(`Envelope: ${final.envelope_id}`, `Verify: ${final.verification_url}`);
    await saveBundle(api, final, saved);
    const obstacle =
      token && (await whyTurnIsVoid(api, token, final.final_pdf_sha256).catch(() => undefined));
    if (obstacle) throw new FreeSignError('turn_void', obstacle);
    if (invitation)
      print(`Pass it on to: ${invitation.pass_to.name} <${invitation.pass_to.email}>`);
  } finally {
    questions.close();
    await Promise.all([input.close(), output.draft.close()]);
  }
}

/** The signed file stands without its bundle, so a failure here is only told. */
async function saveBundle(
  api: Api,
  { receipt_token, receipt_url }: FinalAnswer,
  signedPath: string,
): Promise<void> {
  const path = freePath(stemOf(signedPath), '.proof.json');
  try {
    await writeFile(path, await fetchBundle(api, receipt_token), { flag: 'wx' });
    print(`Proof bundle: ${path}`);
  } catch (error) {
    say(
      `The proof bundle was not saved. ${messageOf(error)}`,
      `Get it later from ${receipt_url.replace(/receipt$/, 'bundle')}`,
    );
  }
}

async function choicesOf({
  image,
  cades,
  platformSeal,
}: SignOptions): Promise<Pick<Intent, 'mark' | 'subFilter' | 'variant'>> {
  return {
    mark:
      image === undefined
        ? undefined
        : { kind: 'image', picture: await decodePicture(await readInput(image)) },
    subFilter: cades ? 'ETSI.CAdES.detached' : undefined,
    variant: platformSeal ? 'freesign_verified_seal' : undefined,
  };
}

async function targetOf(
  document: LocalDocument,
  { field, invisible, page, box }: SignOptions,
): Promise<SignatureTarget> {
  const { emptyFields, pageCount } = await document.summary();
  const offered = emptyFields.map(({ name }) => JSON.stringify(name)).join(', ');
  if (field !== undefined) {
    if (emptyFields.some(({ name }) => name === field)) return { field };
    throw new FreeSignError(
      'field_not_found',
      `There is no empty signature field "${field}". This PDF has: ${offered || 'none'}.`,
    );
  }
  if (invisible) return { invisible };
  if (box)
    return {
      placement: { page: page ?? pageCount, x: box[0], y: box[1], width: box[2], height: box[3] },
    };
  if (page !== undefined) return { placement: await document.freeSpot(page) };
  const target = await document.defaultTarget();
  if (offered && !('field' in target))
    say(`To sign in one of this PDF's own fields, add --field with its name: ${offered}.`);
  if ('invisible' in target)
    say('This PDF is certified, so the signature will not show on a page.');
  return target;
}

async function askConsent({ text }: ConsentAnswer, questions: Asker): Promise<void> {
  say('', text, '');
  if (/^y(es)?$/i.test((await questions.ask('Do you agree? [yes/no]')) ?? '')) return;
  throw new FreeSignError(
    'consent_required',
    'Nothing was signed. Answer yes, or add --accept-consent.',
  );
}

async function proveAddress(
  ceremony: Ceremony,
  sendCode: () => Promise<void>,
  consent: ConsentAnswer,
  questions: Asker,
): Promise<void> {
  const send = async (): Promise<void> => {
    await sendCode();
    const { email } = ceremony.record.signer!.intent;
    questions.tell(
      consent.mail_delivery === 'smtp'
        ? `A code was mailed to ${email}.`
        : `This server sends no mail: the code for ${email} is in its terminal.`,
    );
  };
  await send();
  while (!ceremony.record.payload) {
    const answer = await questions.ask('Enter the code, or "resend":');
    if (answer === undefined)
      throw new FreeSignError(
        'otp_not_verified',
        'Nothing was signed: the input ended before the right code came.',
      );
    try {
      if (answer) await (answer.toLowerCase() === 'resend' ? send() : ceremony.confirmCode(answer));
    } catch (error) {
      if (
        !hasCode(
          error,
          'otp_mismatch',
          'invalid_otp_code',
          'otp_expired',
          'otp_locked',
          'otp_cooldown',
          'otp_rate_limited',
          'mail_failed',
        )
      )
        throw error;
      say(error.message);
    }
  }
}
