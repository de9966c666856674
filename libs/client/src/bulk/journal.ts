import { refuse } from '@freesign/domain';

/** What the device keeps of one row, from before it is sent. It has no name and no value. */
export interface BulkEntry {
  version: 1;
  /** A hash of the server, the sender, and the row's people and values. Not of its place. */
  id: string;
  /** The same, of the row's addresses alone. */
  people: string;
  /** A hash of what all rows shared: the document, the title, and the given signers and values. */
  terms: string;
  /** Random, since the server could guess the values behind a hash. */
  idempotencyKey: string;
  /** The request's key. Absent where the device may not store one. */
  identity?: string;
  /** Once the server has answered. */
  sent?: { requestId: string; linkToken: string; at: string };
  /** `begun` stays where the mail server's answer was never heard. */
  mail?: 'begun' | 'accepted' | 'refused';
}

/** Where a run keeps its progress. */
export interface BulkJournal {
  /** Of two with one id, the later counts. */
  entries(): Promise<Iterable<BulkEntry>>;
  /** Resolves only when the entry would outlast a crash. */
  save(entry: BulkEntry): Promise<void>;
}

/** The newest entry for each id. */
export async function readJournal(journal: BulkJournal): Promise<Map<string, BulkEntry>> {
  const entries = new Map<string, BulkEntry>();
  for (const entry of await journal.entries()) {
    if (entry.version !== 1)
      refuse('unsupported_version', 'A newer FreeSign began to send this list. Continue with it.');
    entries.set(entry.id, entry);
  }
  return entries;
}
