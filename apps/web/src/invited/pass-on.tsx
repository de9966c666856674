import type { InvitationAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAnswer } from '../components/use-answer.ts';

/** The service cannot deliver the file, so the signer must. */
export function PassOn({
  invitation: { title, pass_to, recipient, recipients },
  signed,
  whyNot,
}: {
  invitation: InvitationAnswer;
  signed: File;
  whyNot: () => Promise<string | undefined>;
}): ReactNode {
  const { value: obstacle } = useAnswer(whyNot);
  if (obstacle) return <Problem>{obstacle}</Problem>;
  const isLast = recipient.position === recipients.length;
  const subject = `${isLast ? 'Signed by everyone' : 'Your turn to sign'}: ${title}`;
  const text = isLast
    ? 'The finished PDF is attached.'
    : 'The PDF is attached. Save it, ' +
      'then open the link in your invitation mail and choose it there.';
  const address = encodeURIComponent(pass_to.email).replace('%40', '@');
  const query = `subject=${encodeURIComponent(subject)}&body=${encodeURIComponent(text)}`;
  const mail = `mailto:${address}?${query}`;
  const share = { files: [signed], title: subject, text };
  return (
    <div className="notice warn stack tight" data-testid="pass-on">
      <p>
        <strong>One more step:</strong> send the signed PDF to <bdi>{pass_to.name}</bdi> (
        {pass_to.email}){isLast ? ', and to the other signers' : ', who signs next'}. Send the file
        as it is: do not print it or save it again.
      </p>
      <div className="row">
        {navigator.canShare?.(share) && (
          <button
            type="button"
            onClick={() => navigator.share(share).catch(() => undefined)}
            data-testid="share-button"
          >
            Share the PDF
          </button>
        )}
        <a className="button" href={mail} data-testid="prepared-mail-link">
          Write the mail
        </a>
        <span className="hint">Attach the download to it.</span>
      </div>
    </div>
  );
}
