import { SENDER, type DueMail, type SigningRequest } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { mailTo, type Mail } from '../../platform/mail/mailer.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { wordsFor } from './mail-facts.ts';
import { MAIL_TEXTS } from './mail-texts.ts';
import { addresseeOf } from './parties.ts';
import { Requests } from './requests.ts';

/** A mail, and the address of the sender against whom it counts. */
export interface CausedMail {
  mail: Mail & { id: string };
  sender: string;
}

/** Turns an entry of a request's outbox into a mail. */
@Injectable()
export class RequestMails {
  constructor(
    private readonly requests: Requests,
    private readonly settings: Settings,
  ) {}

  /** Returns nothing where no mail is needed after all. */
  async compose(
    request: SigningRequest,
    { id, to, kind, about }: DueMail,
  ): Promise<CausedMail | undefined> {
    const parties = this.requests.partiesOf(request);
    const senderSigns = parties.recipients.some(({ email }) => email === parties.sender.email);
    // A sender who also signs gets the signer's mail.
    if (['completed', 'erased'].includes(kind) && to === SENDER && senderSigns) return undefined;

    const decliner = request.recipients.find(({ hasDeclined }) => hasDeclined);
    const words = await wordsFor(parties, to);
    const message = MAIL_TEXTS[kind]({
      ...words,
      request,
      parties,
      to,
      about,
      token: this.requests.personalToken(request, to),
      publicUrl: this.settings.publicUrl,
      declineReason: decliner ? this.requests.reasonOf(request, decliner) : null,
      disputeReason: this.requests.disputeReasonOf(request),
    });
    if (!message) return undefined;
    const mail = mailTo(addresseeOf(parties, to).email, message, this.settings, words.wording);
    // An erased sender has no quota left to count against, so their request gets one of its own.
    const sender = parties.sender.erased_at ? `${request.id}@erased.invalid` : parties.sender.email;
    return { mail: { ...mail, id: `${request.id}.${id}` }, sender };
  }
}
