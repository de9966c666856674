import type { Certificate, RevocationSource, RevocationStatus } from '@freesign/crypto';
import type { CertificatePath } from './certificate-path.ts';
import { finding, type Finding } from './findings/finding.ts';

/** What the file's revocation data says of a path. */
export interface Revocation {
  /** The earliest time at which a certificate of the path was revoked. Old data proves that too. */
  revokedAt: Date | undefined;
  /** The latest time that any data about the leaf speaks for. */
  knownUntil: Date | undefined;
  /** Whether there is data, however old, about every certificate but the top. */
  isCovered: boolean;
}

/** Data without a next update is fetched just before signing, and clocks differ. */
const GRACE_MS = 5 * 60_000;

/** Asks every source about every certificate of a path but its top. */
export async function revocationOf(
  { certificates }: CertificatePath,
  sources: readonly RevocationSource[],
): Promise<Revocation> {
  const statuses = await Promise.all(
    certificates.map(async (certificate, i) => {
      const issuer = certificates[i + 1];
      if (!issuer) return [];
      const answers = await Promise.all(sources.map((source) => source(certificate, issuer)));
      return answers.filter((status) => status !== undefined);
    }),
  );
  const covered = await Promise.all(
    certificates.slice(1).map((issuer, i) => standsAlone(statuses[i] ?? [], issuer, sources)),
  );
  const [ofLeaf = []] = statuses;
  const revocations = statuses.flat().flatMap((status) => status.revokedAt ?? []);
  return {
    revokedAt: revocations.sort(byTime)[0],
    knownUntil: ofLeaf.map(endOf).sort(byTime).at(-1),
    isCovered: covered.every(Boolean),
  };
}

/** Whether the file has data about the leaf that had not run out at a time. */
export function speaksFor({ knownUntil }: Revocation, time: Date): boolean {
  return knownUntil !== undefined && time <= knownUntil;
}

/** What can be said of a certificate that was not revoked by a time. */
export function findingOfRevocation(revocation: Revocation, at: Date): Finding {
  const { revokedAt, knownUntil } = revocation;
  if (revokedAt) return finding('revoked_later', { time: revokedAt.toISOString() });
  if (!knownUntil) return finding('revocation_data_missing');
  if (speaksFor(revocation, at)) return finding('revocation_not_listed');
  return finding('revocation_data_outdated', { time: knownUntil.toISOString() });
}

/** Whether one of the statuses needs no data that the file lacks, about whoever gave it. */
async function standsAlone(
  statuses: readonly RevocationStatus[],
  issuer: Certificate,
  sources: readonly RevocationSource[],
): Promise<boolean> {
  const responders = statuses.map(({ responder }) => responder);
  if (responders.some((responder) => !responder || responder.isOcspNoCheck)) return true;
  const [responder] = responders;
  if (!responder) return false;
  const answers = await Promise.all(sources.map((source) => source(responder, issuer)));
  return answers.some(Boolean);
}

function endOf({ thisUpdate, nextUpdate }: RevocationStatus): Date {
  return nextUpdate ?? new Date(thisUpdate.getTime() + GRACE_MS);
}

function byTime(a: Date, b: Date): number {
  return a.getTime() - b.getTime();
}
