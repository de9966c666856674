import type { FileHandle } from 'node:fs/promises';
import { basename } from 'node:path';
import {
  documentNameOf,
  mustBeCarriable,
  openTemplate,
  OutgoingFile,
  prepareToSend,
  sendRequest,
  type BulkTerms,
  type OpenedTemplate,
  type PreparedRequest,
  type SentRequest,
  type Template,
} from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import type { ConsentAnswer } from '@freesign/evidence';
import { fileSource, type ByteSource } from '@freesign/pdf';
import { connect } from '../connect.ts';
import { openInput } from '../files.ts';
import { packagedFonts } from '../package-files.ts';
import { print, progress, Questions, say } from '../terminal.ts';
import { warnOfUndrawable } from '../undrawable.ts';
import { readLanguages, withLanguages } from './languages.ts';
import { mustNameSender, senderCredential } from './log-in.ts';
import { readPerson } from './people.ts';
import { draftFromFlags, readValues } from './template-use.ts';

/** The flags of `freesign request`. commands/request.ts says what each means. */
export interface RequestFlags {
  name: string;
  email?: string;
  to?: string[];
  cc?: string[];
  fill?: string[];
  language?: string[];
  anyOrder?: boolean;
  title?: string;
  message?: string;
  expiresIn?: number;
  remindEvery?: number;
  mailVia?: string;
  server: string;
  password?: string;
  json?: boolean;
}

const DAY = 86_400_000;

/** Uploads a prepared PDF encrypted, and prints the link. Bad input fails before the code. */
export async function request(path: string, flags: RequestFlags): Promise<void> {
  const { api, impatient } = connect(flags.server, readLanguages(flags.language).own);
  mustNameSender(flags.email);
  const input = await openInput(path);
  const questions = new Questions();
  try {
    const given = await unchangingSource(input, path);
    const consent = await impatient.call<ConsentAnswer>('GET', '/api/consent');
    mustBeCarriable(consent, given.size);
    const opened = await openToSend(given, flags.password);
    const prepared = await prepare(opened, flags, api.now());
    const file = new OutgoingFile(opened.source);
    const password = await file.passwordToShare(flags.password);
    const mail =
      flags.mailVia && (await (await import('./mail-link.ts')).openMailer(flags.mailVia));
    const token = await senderCredential(api, flags.email, consent, questions);
    const outgoing = { file, name: documentNameOf(basename(path)), password };
    const onProgress = progress('Encrypting and uploading');
    const sent = await sendRequest(api, token, prepared, outgoing, { onProgress });
    const { request_id } = sent.request;
    print(flags.json ? JSON.stringify({ request_id, link: sent.link }) : sent.link);
    if (mail) await mail(sent);
    sayWhatFollows(sent, Boolean(mail));
  } finally {
    questions.close();
    await input.close();
  }
}

/** The file is read for its hash, and again to encrypt it. Someone may save it in between. */
export async function unchangingSource(input: FileHandle, path: string): Promise<ByteSource> {
  const { mtimeMs } = await input.stat();
  const source = await fileSource(input);
  return {
    size: source.size,
    async read(offset, length, scratch) {
      const bytes = await source.read(offset, length, scratch);
      if (offset + length >= source.size && (await input.stat()).mtimeMs !== mtimeMs)
        throw new FreeSignError('file_changed', `${path} was changed meanwhile. Send it again.`);
      return bytes;
    },
  };
}

/** Opens a template, or any other PDF as one. */
export async function openToSend(file: ByteSource, password?: string): Promise<OpenedTemplate> {
  const options = { fonts: packagedFonts, password, onProgress: progress('Reading') };
  const opened = await openTemplate(file, options);
  if ((await opened.document.summary()).signatureCount > 0)
    await mustBeIntact(opened.source, password);
  return opened;
}

/** What the flags say of a request, or with `--csv` of every request. */
export function termsOf(
  template: Template,
  flags: RequestFlags,
  now: Date,
): Omit<BulkTerms, 'senderEmail'> {
  const { to = [], cc = [], expiresIn } = flags;
  const languages = readLanguages(flags.language);
  const signers = to.map((text) => readPerson('--to', text));
  const copies = cc.map((text) => readPerson('--cc', text));
  return {
    title: flags.title,
    senderName: flags.name,
    language: languages.own,
    ...withLanguages(signers, copies, languages),
    values: readValues(template, flags.fill),

    message: flags.message,
    order: flags.anyOrder ? 'any' : (template.order ?? 'in_order'),
    expiresAt: expiresIn ? new Date(now.getTime() + expiresIn * DAY).toISOString() : undefined,
    remindEveryDays: flags.remindEvery,
  };
}

async function prepare(
  { template, document }: OpenedTemplate,
  flags: RequestFlags,
  now: Date,
): Promise<PreparedRequest> {
  const use = { ...termsOf(template, flags, now), senderEmail: flags.email };
  const { unfilled, ...draft } = draftFromFlags(template, use);
  if (unfilled.length > 0) {
    const some = unfilled.slice(0, 5).join(', ') + (unfilled.length > 5 ? ', …' : '');
    say(`Warning: these fields belong to no signer, and cannot be filled in later: ${some}`);
  }
  const roles = draft.signers.flatMap(({ role }) => role ?? []);
  await warnOfUndrawable(document, { title: draft.title, roles, language: draft.language });
  return prepareToSend(document, draft);
}

/** Every signer's device would refuse a file whose earlier signature is broken. */
async function mustBeIntact(source: ByteSource, password?: string): Promise<void> {
  const { verifyPdf } = await import('@freesign/verifier');
  const { verdict, headline } = await verifyPdf(source, { password });
  if (verdict === 'invalid' || verdict === 'modified')
    throw new FreeSignError('earlier_signature_broken', `${headline} Send another copy.`);
}

function sayWhatFollows({ request }: SentRequest, isMailed: boolean): void {
  const { recipients, copies, sender } = request;
  const others = [...recipients, ...copies].filter(({ email }) => email !== sender.email);
  const addresses = others.map(({ email }) => email).join(', ');
  if (isMailed) say(`The link was mailed to ${addresses || 'you'}.`);
  else if (addresses)
    say(`Send this link to ${addresses} yourself: the server never gets its key.`);
  say('Keep it. Only the link opens the document, and "freesign fetch" needs it too.');
  if (recipients.some(({ email, may_sign }) => may_sign && email === sender.email))
    say(`It is your turn: freesign sign --invite LINK --email ${sender.email}`);
}
