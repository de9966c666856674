import type { ConsentAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import type { SignerDetails } from './saved-drafts.ts';

const SEAL = 'freesign_verified_seal';

const LOOK_OPTIONS = [
  { option: 'details', label: 'Show my name, address and the time, where there is room' },
  { option: 'qrCode', label: 'Show a QR code for checking, where there is room' },
] as const;

interface Props {
  signer: SignerDetails;
  consent: ConsentAnswer;
  isInvited: boolean;
  isListingSettled: boolean;
  onChange: (changes: Partial<SignerDetails>) => void;
}

/** The signature's look and format, which most signers leave as they are. */
export function MoreOptions({
  signer,
  consent,
  isInvited,
  isListingSettled,
  onChange,
}: Props): ReactNode {
  return (
    <details>
      <summary className="hint">More options</summary>
      <div className="stack">
        {LOOK_OPTIONS.map(({ option, label }) => (
          <label key={option} className="tick">
            <input
              type="checkbox"
              checked={signer.look?.[option] !== false}
              onChange={({ target }) =>
                onChange({ look: { ...signer.look, [option]: target.checked } })
              }
              data-testid={`look-${option}-checkbox`}
            />
            {label}
          </label>
        ))}
        <label className="field" hidden={isInvited}>
          Title for the receipt
          <input
            value={signer.title ?? ''}
            onChange={({ target }) => onChange({ title: target.value })}
            dir="auto"
            maxLength={200}
            data-testid="title-input"
          />
          <span className="hint">Optional. Unlike the file’s name, it is sent to the server.</span>
        </label>
        {!isInvited && !isListingSettled && (
          <label className="tick">
            <input
              type="checkbox"
              checked={signer.isListed === true}
              onChange={({ target }) => onChange({ isListed: target.checked })}
              data-testid="listed-checkbox"
            />
            Let anyone who has the unsigned PDF look up my signature, with my name and IP address
          </label>
        )}
        {!isInvited && isListingSettled && (
          <p className="hint" data-testid="listing-note">
            The program that made this signing link chose whether anyone who has the unsigned PDF
            can look up your name and IP address. To choose yourself, <a href="/">start anew</a>.
          </p>
        )}
        <label className="tick">
          <input
            type="checkbox"
            checked={signer.subFilter === 'adbe.pkcs7.detached'}
            onChange={({ target }) =>
              onChange({ subFilter: target.checked ? 'adbe.pkcs7.detached' : undefined })
            }
            data-testid="pkcs7-checkbox"
          />
          Use the older PKCS#7 format, if the recipient’s software cannot read PAdES
        </label>
        {consent.signature_variants.includes(SEAL) && (
          <label className="tick">
            <input
              type="checkbox"
              checked={signer.variant === SEAL}
              onChange={({ target }) => onChange({ variant: target.checked ? SEAL : undefined })}
              data-testid="platform-seal-checkbox"
            />
            Seal under this service’s certificate, not one in my name. The evidence in the file
            still names me.
          </label>
        )}
      </div>
    </details>
  );
}
