// The parts of a request's answers that its sender and its other parties both get.
import {
  carriageOf,
  filesKeptUntil,
  newestHash,
  SENDER,
  signersInOrder,
  vouchersOf,
  type Carriage,
  type Part,
  type SigningRequest,
} from '@freesign/domain';
import type { LinkAnswer, RequestVersion, Voucher } from '@freesign/evidence';
import { addresseeOf, type Parties } from './parties.ts';

function named(parties: Parties, by: number): Omit<Voucher, 'at'> {
  return { position: by === SENDER ? null : by, name: addresseeOf(parties, by).name };
}

/** On whose word the final hash rests. */
export function vouchingView(
  request: SigningRequest,
  parties: Parties,
): Pick<LinkAnswer, 'confirmed' | 'vouched_by'> {
  return {
    confirmed: request.confirmation !== undefined,
    vouched_by: vouchersOf(request).map(({ by, at }) => ({ ...named(parties, by), at })),
  };
}

/** What the sender chose, and what is disputed. */
export function termsView(
  { terms, dispute }: SigningRequest,
  parties: Parties,
  disputeReason: string | null,
): Pick<LinkAnswer, 'prepared' | 'order' | 'message' | 'copies' | 'dispute'> {
  return {
    prepared: terms?.isPrepared ?? false,
    order: terms?.order ?? 'in_order',
    message: parties.message ?? null,
    copies: parties.copies ?? [],
    dispute: dispute
      ? {
          position: dispute.position,
          by: named(parties, dispute.by),
          reason: disputeReason ?? '',
          at: dispute.at,
        }
      : null,
  };
}

/** The prepared file, and then what each signer appended. */
export function partsOf(
  request: SigningRequest,
): (Part & { position: number | null; sha256: string })[] {
  const appended = signersInOrder(request).map(({ position, signed }) => {
    if (!signed.part) throw new Error(`Turn ${position} of ${request.id} counts without a part.`);
    return { ...signed.part, position, sha256: signed.finalSha256 };
  });
  return [
    { ...carriageOf(request).file, position: null, sha256: request.documentSha256 },
    ...appended,
  ];
}

/** An upload's id is a capability, so it is left out. */
export function versionOf(request: SigningRequest): RequestVersion {
  return {
    sha256: newestHash(request),
    parts: partsOf(request).map(({ size, position, sha256 }, index) => ({
      index,
      size,
      position,
      sha256,
    })),
  };
}

/** The encrypted file, and how long it stays. */
export function carriageView(
  request: SigningRequest,
  parties: Parties,
): Pick<LinkAnswer, 'about' | 'version' | 'files_deleted_at' | 'files_kept_until'> {
  const { deletedAt } = carriageOf(request);
  return {
    about: deletedAt ? null : (parties.about ?? null),
    version: versionOf(request),
    files_deleted_at: deletedAt ?? null,
    files_kept_until: filesKeptUntil(request) ?? null,
  };
}

/** What one recipient's devices have reported. */
export function activityOf(
  { opened, fetched }: Carriage,
  position: number,
): { opened_at: string | null; fetched_at: string | null } {
  return { opened_at: opened[position] ?? null, fetched_at: fetched[position] ?? null };
}
