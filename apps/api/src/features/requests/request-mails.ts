import type { DueMail, SigningRequest } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import type { Mail } from '../../platform/mail/mailer.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { MAIL_TEXTS } from './mail-texts.ts';
import { partyAt } from './parties.ts';
import { Requests } from './requests.ts';

/** Turns an entry of a request's outbox into a mail. */
@Injectable()
export class RequestMails {
  constructor(
    private readonly requests: Requests,
    private readonly settings: Settings,
  ) {}

  /** Returns nothing where no mail is needed after all. */
  compose(request: SigningRequest, { id, to, kind }: DueMail): Mail | undefined {
    const parties = this.requests.partiesOf(request);
    const recipient = request.recipients.find(({ position }) => position === to);
    const senderSigns = parties.recipients.some(({ email }) => email === parties.sender.email);
    // A sender who also signs gets the signer's mail.
    if (kind === 'completed' && !recipient && senderSigns) return undefined;

    const decliner = request.recipients.find(({ hasDeclined }) => hasDeclined);
    const { subject, paragraphs } = MAIL_TEXTS[kind]({
      request,
      parties,
      to,
      token: this.requests.tokenOf(request, recipient),
      publicUrl: this.settings.publicUrl,
      decline: decliner && {
        name: partyAt(parties, decliner.position).name,
        reason: this.requests.reasonOf(request, decliner),
      },
    });
    const addressee = recipient ? partyAt(parties, to) : parties.sender;
    const footer = `Sent by ${this.settings.serviceName}, which never sees the document.`;
    return {
      id: `${request.id}.${id}`,
      to: addressee.email,
      subject,
      text: [...paragraphs, footer].join('\n\n'),
    };
  }
}
