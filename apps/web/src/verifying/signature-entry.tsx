import { CHECK_TITLES, namesPage, roleOf, type LaterChange } from '@freesign/verifier';
import type { ReactNode } from 'react';
import { download, stemOf } from '../components/download.ts';
import { Name } from './answer-card.tsx';
import { say } from './say.tsx';
import { nameOf, shortNameOf } from './signers.ts';
import { Tile } from './tile.tsx';
import { checksOf, type TimelineEntry } from './timeline-entries.ts';
import { WORDS } from './words.ts';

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
  const isOffered = afterwards.some(({ allowed }) => !allowed);
  return (
    <div data-testid="signature-card" data-tone={tone}>
      {role && (
        <p className="hint">
          <bdi>{roleOf(role)}</bdi>
        </p>
      )}
      <h3>
        {kind === 'timestamp' ? (
          say({ key: 'entry_timestamp', values: { name: shortNameOf(signature) } })
        ) : (
          <Name name={nameOf(signature)} />
        )}
      </h3>
      {signer_email && (
        <p>
          <bdi>{signer_email}</bdi>
        </p>
      )}
      <p className={`badge ${tone}`}>{WORDS[status]}</p>
      {time && <p className="hint">{say(time)}</p>}
      {intact && certifies !== null && <p className="hint">{WORDS.entry_certifies}</p>}
      <details data-testid="signature-details">
        <summary>{WORDS.details}</summary>
        <div className="stack tight">
          <ul className="tiles">
            {checksOf(signature).map((name) => (
              <Tile key={name} title={CHECK_TITLES[name]} state={checks[name].state} level={4}>
                {checks[name].detail}
              </Tile>
            ))}
          </ul>
          {profile && <p className="hint">{say({ key: 'detail_format', values: { profile } })}</p>}
          {changes.length > 0 && (
            <div className="all-changes">
              <h4>{WORDS.afterwards_all}</h4>
              <Changes changes={changes} />
            </div>
          )}
          {!isOffered && <VersionButtons {...props} />}
        </div>
      </details>
      {afterwards.length > 0 && (
        <div className={isOffered ? 'afterwards notice fail' : 'afterwards notice'}>
          <h4>{WORDS.afterwards}</h4>
          <Changes changes={afterwards.slice(0, MOST_CHANGES)} />
          {afterwards.length > MOST_CHANGES && <p>{WORDS.afterwards_more}</p>}
        </div>
      )}
      {isOffered && <VersionButtons {...props} />}
    </div>
  );
}

function Changes({ changes }: { changes: LaterChange[] }): ReactNode {
  return (
    <ul className="change-list">
      {changes.map(({ description, finding, allowed, page }, i) => (
        <li key={i} data-allowed={allowed}>
          {page && finding && !namesPage(finding)
            ? say({ key: 'change_on_page', values: { change: description, page } })
            : description}
        </li>
      ))}
    </ul>
  );
}

function VersionButtons({ entry, file, onView }: Props): ReactNode {
  const { intact, signed_length } = entry.signature;
  if (!intact || !signed_length) return null;
  const save = (): void =>
    download(`${stemOf(file)}.as-signed.pdf`, 'application/pdf', file.slice(0, signed_length));
  return (
    <div className="row version-buttons screen-only">
      <button type="button" onClick={onView} data-testid="view-signed-version-button">
        {WORDS.version_view}
      </button>
      <button type="button" onClick={save} data-testid="save-signed-version-button">
        {WORDS.version_save}
      </button>
    </div>
  );
}
