import { hashJson } from '@freesign/crypto';
import type { EntityManager } from 'typeorm';

export interface TableDifference {
  table: string;
  /** Rows that the events do not give. */
  wrong: number;
  /** Rows that the events give, and the table lacks. */
  missing: number;
}

/** Has `fill` make temporary twins of the tables, and names those that differ from their twin. */
export async function compareTables(
  manager: EntityManager,
  tables: readonly string[],
  fill: () => Promise<void>,
): Promise<TableDifference[]> {
  const [{ schema }] = await manager.query<[{ schema: string }]>(
    'SELECT quote_ident(current_schema()) AS schema',
  );
  await manager.query('SET LOCAL search_path = pg_temp');
  await fill();
  const differences: TableDifference[] = [];
  for (const table of tables) {
    const real = await rowsOnlyIn(manager, `${schema}.${table}`, `pg_temp.${table}`);
    const replayed = await rowsOnlyIn(manager, `pg_temp.${table}`, `${schema}.${table}`);
    const counts = { wrong: countAbsent(real, replayed), missing: countAbsent(replayed, real) };
    if (counts.wrong || counts.missing) differences.push({ table, ...counts });
    await manager.query(`DROP TABLE pg_temp.${table}`);
  }
  // Behind a pooler, a twin that stayed would hide the real table from the session's next user.
  await manager.query('DISCARD TEMP');
  return differences;
}

/** The fingerprints of one table's rows that the other does not hold letter for letter. */
async function rowsOnlyIn(
  manager: EntityManager,
  table: string,
  other: string,
): Promise<Set<string>> {
  await manager.query(
    `DECLARE differing CURSOR FOR SELECT t.* FROM ${table} t
     WHERE NOT EXISTS (SELECT FROM ${other} o WHERE md5(o::text) = md5(t::text))`,
  );
  const fingerprints = new Set<string>();
  for (;;) {
    const rows = await manager.query<Record<string, unknown>[]>('FETCH 500 FROM differing');
    if (rows.length === 0) break;
    for (const row of rows) fingerprints.add(fingerprintOf(row));
  }
  await manager.query('CLOSE differing');
  return fingerprints;
}

/** The order of a state's members depends on how its events were batched, and means nothing. */
function fingerprintOf({ state, ...columns }: Record<string, unknown>): string {
  try {
    return JSON.stringify([columns, hashJson(JSON.parse(String(state)))]);
  } catch {
    return JSON.stringify([columns, state]);
  }
}

function countAbsent(rows: Set<string>, from: Set<string>): number {
  return [...rows].filter((row) => !from.has(row)).length;
}
