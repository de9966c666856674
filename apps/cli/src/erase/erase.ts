import { withPersonErasure, withStorage, type ErasureReport, type Listing } from '@freesign/api';
import { erasedOn, normalizeEmail } from '@freesign/domain';
import { environmentOf, type SettingsOption } from '../serve.ts';
import { print, printJson, say } from '../terminal.ts';
import { isEmpty, listingText, timeOf } from './listing-text.ts';

export interface EraseOptions extends SettingsOption {
  yes?: boolean;
  skipWait?: boolean;
  json?: boolean;
}

/** Standard output is for the person, and standard error for the operator. */
export async function erase(typed: string, options: EraseOptions): Promise<void> {
  const address = normalizeEmail(typed);
  const { yes = false, skipWait = false } = options;
  const report = await withStorage(environmentOf(options), (settings, storage) =>
    withPersonErasure(settings, storage, (erasure) =>
      yes ? erasure.erase(address, { skipWait }) : erasure.list(address),
    ),
  );
  const { listing, plainEvents, problems } = report;
  const isFinished = problems.length === 0 && !(yes && plainEvents > 0);
  const erasedAt = yes && isFinished && !isEmpty(listing) ? listing.listed_at : null;

  if (options.json) printJson({ ...listing, is_complete: isFinished, erased_at: erasedAt });
  else print(...listingText(listing, problems.length === 0), ...outcomeOf(listing, erasedAt));
  say(...(yes ? afterErasing(report) : beforeErasing(report)));
  if (!isFinished) process.exitCode = 1;
}

function outcomeOf({ requests }: Listing, erasedAt: string | null): string[] {
  if (!erasedAt) return [];
  const isProofKept = requests.some(({ proof_kept_until }) => proof_kept_until);
  const except = isProofKept ? ', except for the proof that stays until the time given above' : '';
  return [
    '',
    `All this was ${erasedOn(erasedAt)}${except}.`,
    'Signed files and proof bundles that you or others hold stay valid.',
  ];
}

function plainWarning(plainEvents: number): string[] {
  return [
    `EventStoreDB holds ${plainEvents} of their events in plain, as an older version wrote them, ` +
      'and cannot rewrite those. Once erased they are not served, but stay readable there.',
    'To finish an erasure, stop the servers, run `freesign export`, `freesign import` into a new ' +
      'store and database, and destroy the old store.',
  ];
}

function beforeErasing({ listing, plainEvents, problems }: ErasureReport): string[] {
  const lines = problems.map((problem) => `NOT LISTED: ${problem}`);
  if (isEmpty(listing)) return lines;
  for (const { request_id, status, roles, others_without_file } of listing.requests) {
    if (status === 'pending' && roles.length > 0) {
      lines.push(`Erasing ends the open request ${request_id}, and its parties are told.`);
    }
    if (others_without_file > 0) {
      lines.push(
        `Erasing deletes the file of ${request_id} at once. ` +
          `Other parties who have not fetched it: ${others_without_file}.`,
      );
    }
  }
  if (plainEvents > 0) lines.push(...plainWarning(plainEvents));
  return [...lines, 'Nothing was erased. Add --yes to erase all this, which cannot be undone.'];
}

function afterErasing({ listing, plainEvents, problems }: ErasureReport): string[] {
  const lines = problems.map((problem) => `NOT ERASED: ${problem}`);
  if (problems.length > 0) lines.push('Mend the cause, and run this again for the rest.');
  if (isEmpty(listing)) return lines;
  for (const { request_id, proof_kept_until } of listing.requests) {
    if (!proof_kept_until) continue;
    lines.push(
      `The other parties of ${request_id} can fetch its proof until ${timeOf(proof_kept_until)}. ` +
        'A server then erases it. To do that now, run this again with --skip-wait.',
    );
  }
  if (listing.requests.length > 0) lines.push('A running server mails the other parties.');
  if (plainEvents > 0) lines.push('NOT FINISHED:', ...plainWarning(plainEvents));
  return [
    ...lines,
    'Earlier backups and exports still hold this data, and a restore brings it back.',
  ];
}
