import { ListStore } from '@freesign/api';
import { isStale, type ListIssue, type TrustedLists } from '@freesign/trust';
import { fileError } from './files.ts';
import { environmentOf, type SettingsOption } from './serve.ts';
import { print, printJson, progress } from './terminal.ts';

export interface TrustFlags extends SettingsOption {
  json?: boolean;
}

interface ListStatus extends ListIssue {
  services: number;
  stale: boolean;
}

type Kept = Pick<TrustedLists, 'lists' | 'failures' | 'checked_at'>;

function statusesOf({ lists }: Kept): ListStatus[] {
  return lists.map(({ services, ...issue }) => ({
    ...issue,
    services: services.length,
    stale: isStale(issue, new Date()),
  }));
}

function lineOf({ country, sequence, services, next_update, stale }: ListStatus): string {
  const day = next_update?.slice(0, 10);
  const due = stale ? `STALE: the next was due on ${day}` : `next by ${day}`;
  const issue = `issue ${String(sequence).padEnd(4)}`;
  return `${country}  ${issue} ${String(services).padStart(4)} services  ${day ? due : 'closed'}`;
}

function show(kept: Kept, path: string, { json }: TrustFlags): void {
  const { failures = [], checked_at = null } = kept;
  const lists = statusesOf(kept);
  if (json) return printJson({ path, checked_at, lists, failures });
  print(
    ...lists.map(lineOf),
    ...failures.map(({ country, reason }) => {
      const isKept = lists.some((list) => country === 'EU' || list.country === country);
      return `${country}  FAILED: ${reason}${isKept ? ' The last good one stays in use.' : ''}`;
    }),
    lists.length > 0
      ? `Kept in ${path}, last checked on ${checked_at?.slice(0, 10) ?? 'an unknown day'}.`
      : `There are no trusted lists in ${path}. \`freesign trust update\` fetches them.`,
  );
}

function exitStatusOf({ lists, failures = [] }: Kept): number {
  if (lists.length === 0) return 2;
  return failures.length > 0 ? 1 : 0;
}

export async function update(flags: TrustFlags): Promise<void> {
  process.exitCode = 2;
  const store = ListStore.of(environmentOf(flags));
  const kept = await store
    .update({ onProgress: progress('Fetching lists') })
    .catch((cause: NodeJS.ErrnoException) =>
      Promise.reject(cause.syscall ? fileError('written', store.path, cause) : cause),
    );
  show(kept, store.path, flags);
  process.exitCode = exitStatusOf(kept);
}

export async function status(flags: TrustFlags): Promise<void> {
  process.exitCode = 2;
  const store = ListStore.of(environmentOf(flags));
  const kept = (await store.current())?.value ?? { lists: [] };
  show(kept, store.path, flags);
  process.exitCode = exitStatusOf(kept) || Number(statusesOf(kept).some(({ stale }) => stale));
}
