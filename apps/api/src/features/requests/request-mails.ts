import { readableTime, type DueMail, type SigningRequest } from '@freesign/domain';
import { verificationUrl } from '@freesign/evidence';
import type { Mail } from '../../platform/mail/mailer.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Requests } from './requests.ts';

/** A due mail in words. Names and the title are single lines of plain text, and the mail is plain text too. */
export function letterFor(
  { id, to, kind }: DueMail,
  request: SigningRequest,
  requests: Requests,
  { publicUrl, serviceName }: Settings,
): Mail | undefined {
  const { title, sender, recipients } = requests.partiesOf(request);
  const addressee = recipients[to - 1] ?? sender;
  const token = requests.tokenOf(request, request.recipients[to - 1]);
  const [document, from] = [`"${title}"`, `${sender.name} (${sender.email})`];
  const letter = (subject: string, ...paragraphs: string[]): Mail => ({
    id: `${request.id}.${id}`,
    to: addressee.email,
    subject,
    text: [...paragraphs, `Sent by ${serviceName}, which never sees the document.`].join('\n\n'),
  });

  if (kind === 'invitation' || kind === 'again' || kind === 'reminder') {
    return letter(
      `${{ invitation: 'Please sign', again: 'Please sign again', reminder: 'Reminder: please sign' }[kind]} ${document}`,
      `${from} asks you to sign ${document}${kind === 'again' ? ' again, because a signed file was lost on its way' : ''}.`,
      `The PDF is not in this mail: ${(recipients[to - 2] ?? sender).name} sends it to you. When you have it, open this link and choose the file:`,
      `${publicUrl}/sign/${token}`,
      `The link is yours alone, and works until ${readableTime(request.expiresAt)}. If you do not know the sender, ignore this mail.`,
    );
  }
  if (kind === 'withdrawn' || kind === 'undone')
    return letter(
      `Please wait with ${document}`,
      `${from} has asked an earlier signer to sign ${document} again.${kind === 'undone' ? ' The version that you signed no longer counts for this request.' : ''} You will get a mail when it is your turn.`,
    );
  if (kind === 'cancelled')
    return letter(`Cancelled: ${document}`, `${from} no longer asks you to sign ${document}.`);
  if (kind === 'expired')
    return letter(
      `Expired: ${document}`,
      `Not everyone signed ${document} in time. You can ask again at ${publicUrl}/requests`,
    );
  if (kind === 'declined') {
    const decliner = request.recipients.find(({ hasDeclined }) => hasDeclined)!;
    return letter(
      `Declined: ${document}`,
      `${recipients[decliner.position - 1]!.name} declined to sign ${document}, and wrote: "${requests.reasonOf(request, decliner)}"`,
    );
  }
  // A sender who also signs gets the signer's mail.
  if (to === 0 && recipients.some(({ email }) => email === sender.email)) return undefined;
  const { final_pdf_sha256, verification_code } = request.completions.at(-1)!;
  return letter(
    `Everyone has signed ${document}`,
    `Everyone has signed ${document}. The finished PDF is with ${recipients.at(-1)!.name}, who signed last. Its SHA-256 is:\n${final_pdf_sha256}`,
    `Check your copy:\n${verificationUrl(publicUrl, verification_code)}`,
    `Your receipt:\n${publicUrl}/api/sign/${token}/documents/receipt`,
    `The proof bundle, to keep beside the PDF:\n${publicUrl}/api/sign/${token}/documents/bundle`,
  );
}
