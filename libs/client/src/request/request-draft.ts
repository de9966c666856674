import { FreeSignError } from '@freesign/crypto';
import {
  checkName,
  isPlainLine,
  MAX_RECIPIENTS,
  normalizeEmail,
  normalizeName,
  refuse,
} from '@freesign/domain';
import type { Language } from '@freesign/messages';
import type { FieldSpec } from '@freesign/pdf';
import { checkLanguage } from '../check-language.ts';

export interface Person {
  name: string;
  email: string;
  /** Of their mails, and of the pages that those open. The default is the sender's. */
  language?: Language;
}

/** All that a sender decides. Roles and fields go into the file, and the server gets the rest. */
export interface RequestDraft {
  /** The server reads it, so it is never taken from the file. The default is "Document to sign". */
  title?: string;
  senderName: string;
  /** The sender's. The default is English. */
  language?: Language;
  /** By position. `role` is the signer's name in the document, such as "Tenant". */
  signers: (Person & { role?: string })[];
  /** A signer without a signature field gets one in a free spot. */
  fields: FieldSpec[];
  message?: string;
  copies?: Person[];
  order?: 'in_order' | 'any';
  /** In ISO 8601. */
  expiresAt?: string;
  remindEveryDays?: number;
}

/** Cleans what was typed, and refuses what the server would. It sends nothing. */
export function settleDraft(draft: RequestDraft): RequestDraft & { title: string } {
  const title = normalizeName(draft.title ?? '') || 'Document to sign';
  if (!isPlainLine(title, 200))
    refuse('invalid_title', 'A title is one line of at most 200 characters.', { max: 200 });
  if (draft.signers.length < 1 || draft.signers.length > MAX_RECIPIENTS)
    refuse('invalid_recipient', `A request has 1 to ${MAX_RECIPIENTS} signers.`, {
      reason: 'count',
      max: MAX_RECIPIENTS,
    });
  return {
    ...draft,
    title,
    senderName: checkName(normalizeName(draft.senderName)),
    language: checkLanguage(draft.language),
    signers: draft.signers.map((each, i) => ({ ...each, ...settle(each, 'Signer', i + 1) })),
    copies: draft.copies?.map((each, i) => settle(each, 'Copy', i + 1)),
    message: draft.message?.replace(/\r\n?/g, '\n').trim() || undefined,
  };
}

function settle({ name, email, language }: Person, who: 'Signer' | 'Copy', number: number): Person {
  try {
    return {
      name: checkName(normalizeName(name)),
      email: normalizeEmail(email),
      language: checkLanguage(language),
    };
  } catch (error) {
    if (!(error instanceof FreeSignError)) throw error;
    const params = { ...error.params, cause: error.code, about: who.toLowerCase(), number };
    return refuse('invalid_recipient', `${who} ${number}: ${error.message}`, params);
  }
}
