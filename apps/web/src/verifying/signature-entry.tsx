import { namesPage, type LaterChange } from '@freesign/verifier';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { download, stemOf } from '../components/download.ts';
import { FindingText, usePhrases } from '../language/findings/finding-text.tsx';
import { Name } from './answer-card.tsx';
import { useSay } from './say.tsx';
import { nameOf, shortNameOf } from './signers.ts';
import { Tile } from './tile.tsx';
import { checksOf, type TimelineEntry } from './timeline-entries.ts';

interface Props {
  entry: TimelineEntry;
  file: File;
  onView: () => void;
}

const MOST_CHANGES = 5;

/** One signature: who and when at a glance, and its checks one click away. */
export function SignatureEntry(props: Props): ReactNode {
  const { signature, role, tone, status, time, afterwards } = props.entry;
  const { kind, signer_email, certifies, checks, changes, profile, intact } = signature;
  const t = useTranslations('report');
  const titleOf = useTranslations('verifying.checks');
  const say = useSay();
  const phrases = usePhrases();
  const isOffered = afterwards.some(({ allowed }) => !allowed);
  return (
    <div data-testid="signature-card" data-tone={tone}>
      {role && (
        <p className="hint">
          <bdi>{phrases.role(role)}</bdi>
        </p>
      )}
      <h3>
        {kind === 'timestamp' ? (
          say({ key: 'entry.timestamp', values: { name: shortNameOf(signature) } })
        ) : (
          <Name name={nameOf(signature)} />
        )}
      </h3>
      {signer_email && (
        <p>
          <bdi dir="ltr">{signer_email}</bdi>
        </p>
      )}
      <p className={`badge ${tone}`}>{t(status)}</p>
      {time && <p className="hint">{say(time)}</p>}
      {intact && certifies !== null && <p className="hint">{t('entry.certifies')}</p>}
      <details data-testid="signature-details">
        <summary>{t('entry.details')}</summary>
        <div className="stack tight">
          <ul className="tiles">
            {checksOf(signature).map((name) => (
              <Tile key={name} title={titleOf(name)} state={checks[name].state} level={4}>
                <FindingText of={checks[name].finding} english={checks[name].detail} />
              </Tile>
            ))}
          </ul>
          {profile && <p className="hint">{say({ key: 'entry.format', values: { profile } })}</p>}
          {changes.length > 0 && (
            <div className="all-changes">
              <h4>{t('afterwards.all')}</h4>
              <Changes changes={changes} />
            </div>
          )}
          {!isOffered && <VersionButtons {...props} />}
        </div>
      </details>
      {afterwards.length > 0 && (
        <div className={isOffered ? 'afterwards notice fail' : 'afterwards notice'}>
          <h4>{t('afterwards.title')}</h4>
          <Changes changes={afterwards.slice(0, MOST_CHANGES)} />
          {afterwards.length > MOST_CHANGES && <p>{t('afterwards.more')}</p>}
        </div>
      )}
      {isOffered && <VersionButtons {...props} />}
    </div>
  );
}

function Changes({ changes }: { changes: LaterChange[] }): ReactNode {
  const t = useTranslations('report');
  const phrases = usePhrases();
  return (
    <ul className="change-list">
      {changes.map(({ description, finding, allowed, page }, i) => {
        const change = <FindingText of={finding} english={description} />;
        return (
          <li key={i} data-allowed={allowed}>
            {page && finding && !namesPage(finding)
              ? t.rich('afterwards.onPage', { change: () => change, page: phrases.number(page) })
              : change}
          </li>
        );
      })}
    </ul>
  );
}

function VersionButtons({ entry, file, onView }: Props): ReactNode {
  const { intact, signed_length } = entry.signature;
  const t = useTranslations('report');
  if (!intact || !signed_length) return null;
  const save = (): void =>
    download(`${stemOf(file)}.as-signed.pdf`, 'application/pdf', file.slice(0, signed_length));
  return (
    <div className="row version-buttons screen-only">
      <button type="button" onClick={onView} data-testid="view-signed-version-button">
        {t('version.view')}
      </button>
      <button type="button" onClick={save} data-testid="save-signed-version-button">
        {t('version.save')}
      </button>
    </div>
  );
}
