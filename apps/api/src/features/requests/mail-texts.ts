import type { DueMail } from '@freesign/domain';
import * as endings from './mail-endings.ts';
import { erased } from './mail-erasure.ts';
import type { MailWriter } from './mail-facts.ts';
import * as turns from './mail-turns.ts';

/** One writer for each kind of mail. A new kind does not compile until it has one. */
export const MAIL_TEXTS: Record<DueMail['kind'], MailWriter> = { ...turns, ...endings, erased };
