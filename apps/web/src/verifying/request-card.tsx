import { readableTime } from '@freesign/domain';
import { roleOf, tally, type RequestReport, type RoleReport } from '@freesign/verifier';
import type { ReactNode } from 'react';

function badgeOf({ state, trusted }: RoleReport): [tone: string, words: string] {
  if (state === 'not_signed') return ['warn', 'Not signed'];
  if (state === 'foreign') return ['fail', '✕ Not for this request'];
  return trusted ? ['ok', '✓ Signed'] : ['warn', '! Only claimed'];
}

function Role({ role }: { role: RoleReport }): ReactNode {
  const [tone, words] = badgeOf(role);
  return (
    <li data-testid="request-role" data-state={role.state}>
      <div className="row apart">
        <h3>
          <bdi>{roleOf(role)}</bdi>
        </h3>
        <span className={`badge ${tone}`}>{words}</span>
      </div>
      <div>
        <bdi>{role.signer_name}</bdi>
      </div>
      <div>
        <bdi>{role.signer_email}</bdi>
      </div>
      {role.signed_at && <div className="hint">{readableTime(role.signed_at)}</div>}
    </li>
  );
}

/** Each role of the file's request, with the address that its signer proved. */
export function RequestCard({ request }: { request: RequestReport }): ReactNode {
  const { signed, total, finished, roles, breaches } = request;
  return (
    <section className="card stack" data-testid="request-card" data-finished={finished}>
      <h2>{tally(signed, total)}</h2>
      <ul className="tiles">
        {roles.map((role) => (
          <Role key={role.position} role={role} />
        ))}
      </ul>
      {breaches.map(({ description }) => (
        <p key={description} className="notice fail">
          {description}
        </p>
      ))}
      {signed > 0 && (
        <p className="hint">
          Signers prove an address, and type their name. Check that these are the addresses that you
          expect.
        </p>
      )}
    </section>
  );
}
