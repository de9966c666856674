import type { ConsentAnswer } from '@freesign/evidence';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { SignerDetails } from './saved-drafts.ts';

const SEAL = 'freesign_verified_seal';

const LOOK_OPTIONS = ['details', 'qrCode'] as const;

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
  const t = useTranslations('signerForm.options');
  return (
    <details>
      <summary className="hint">{t('summary')}</summary>
      <div className="stack">
        {LOOK_OPTIONS.map((option) => (
          <label key={option} className="tick">
            <input
              type="checkbox"
              checked={signer.look?.[option] !== false}
              onChange={({ target }) =>
                onChange({ look: { ...signer.look, [option]: target.checked } })
              }
              data-testid={`look-${option}-checkbox`}
            />
            {t(`look.${option}`)}
          </label>
        ))}
        <label className="field" hidden={isInvited}>
          {t('title')}
          <input
            value={signer.title ?? ''}
            onChange={({ target }) => onChange({ title: target.value })}
            dir="auto"
            maxLength={200}
            data-testid="title-input"
          />
          <span className="hint">{t('titleHint')}</span>
        </label>
        {!isInvited && !isListingSettled && (
          <label className="tick">
            <input
              type="checkbox"
              checked={signer.isListed === true}
              onChange={({ target }) => onChange({ isListed: target.checked })}
              data-testid="listed-checkbox"
            />
            {t('listed')}
          </label>
        )}
        {!isInvited && isListingSettled && (
          <p className="hint" data-testid="listing-note">
            {t.rich('listingSettled', { link: (words) => <a href="/">{words}</a> })}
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
          {t('pkcs7')}
        </label>
        {consent.signature_variants.includes(SEAL) && (
          <label className="tick">
            <input
              type="checkbox"
              checked={signer.variant === SEAL}
              onChange={({ target }) => onChange({ variant: target.checked ? SEAL : undefined })}
              data-testid="platform-seal-checkbox"
            />
            {t('seal')}
          </label>
        )}
      </div>
    </details>
  );
}
