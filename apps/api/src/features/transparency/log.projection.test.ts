import { chainEvent, EMPTY_CHAIN, LOG_STREAM, logDecider, NO_ORIGIN } from '@freesign/domain';
import { newFolder } from '../../../../../test/support/files.ts';
import { Database } from '../../platform/database/database.ts';
import { EmbeddedPostgres } from '../../platform/database/embedded-postgres.ts';
import { logProjection } from './log.projection.ts';

const at = '2026-01-01T00:00:00.000Z';
const entryOf = (digit) => ({
  envelope_id: `env_${digit.repeat(32)}`,
  final_pdf_sha256: digit.repeat(64),
  verification_code: `sf_${digit.repeat(16)}`,
});
const firstOf = (stream, event) => chainEvent(stream, EMPTY_CHAIN, 'evt_1', event, NO_ORIGIN);
const finalized = ({ envelope_id, ...data }) =>
  firstOf(envelope_id, { type: 'envelope.finalized', at, data });

let database;
beforeAll(async () => {
  const postgres = new EmbeddedPostgres(newFolder());
  cleanUps.push(() => postgres.stop());
  const { entities, migrations } = logProjection;
  database = await Database.open(await postgres.start(), entities, migrations);
  cleanUps.push(() => database.close());
});

const apply = (...events) =>
  database.orm.transaction((manager) => logProjection.apply(manager, events));
const envelopesIn = (table) => database.orm.query(`SELECT envelope_id FROM ${table} ORDER BY 1`);

it('keeps an envelope out of the backlog when its finalizing is applied after its append', async () => {
  const [early, late, waiting] = ['a', 'b', 'c'].map(entryOf);
  const command = { type: 'append', now: at, entries: [early, late], logId: 'did:key:z' };
  const [appended] = logDecider.decide(logDecider.initial, command);
  await apply(finalized(early));
  await apply(firstOf(LOG_STREAM, appended));
  await apply(finalized(late), finalized(waiting));
  expect(await envelopesIn('log_entries')).toEqual([
    { envelope_id: early.envelope_id },
    { envelope_id: late.envelope_id },
  ]);
  expect(await envelopesIn('log_backlog')).toEqual([{ envelope_id: waiting.envelope_id }]);
});

it('refuses an event of the log whose type it does not know, and one of a newer version', async () => {
  const unknown = firstOf(LOG_STREAM, { type: 'log.witnessed', at, data: {} });
  await expect(apply(unknown)).rejects.toMatchObject({ code: 'event_type_unknown' });
  await expect(apply(finalized({ ...entryOf('d'), v: 2 }))).rejects.toMatchObject({
    code: 'event_version_unknown',
  });
});
