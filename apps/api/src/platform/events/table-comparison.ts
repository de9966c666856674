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
    const real = `SELECT md5(t::text) FROM ${schema}.${table} t`;
    const replayed = `SELECT md5(t::text) FROM pg_temp.${table} t`;
    const [counts] = await manager.query<[Omit<TableDifference, 'table'>]>(
      `SELECT (SELECT count(*)::int FROM (${real} EXCEPT ${replayed}) a) AS wrong,
              (SELECT count(*)::int FROM (${replayed} EXCEPT ${real}) b) AS missing`,
    );
    if (counts.wrong || counts.missing) differences.push({ table, ...counts });
    await manager.query(`DROP TABLE pg_temp.${table}`);
  }
  return differences;
}
