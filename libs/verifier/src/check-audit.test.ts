import { eventHash } from '@freesign/domain';
import { Envelope } from '../../../test/support/protocol.ts';
import { freesign, useServer } from '../../../test/support/server.ts';
import { withStubs } from '../../../test/support/stubs.ts';
import { checkAudit } from './index.ts';

const server = useServer();

/** What an operator can do: edit an event, and recompute every hash after it. */
function reforged(events, edit) {
  let previous = null;
  return events.map((event) => {
    const changed = {
      ...event,
      event_data_json: edit(event.event_data_json, previous),
      prev_event_hash: previous,
    };
    previous = eventHash(changed);
    return { ...changed, event_hash: previous };
  });
}

it('accepts the true chain, and none that an operator can forge', async () => {
  const envelope = await Envelope.after('finalize', server);
  const { events } = await envelope.audit();
  const detailOf = async (forged, payloadHash = envelope.answers.sign.payload_hash) =>
    Object.values(await checkAudit(forged, { envelopeId: envelope.id, payloadHash })).join(' ');
  const moved = (json) => json.replace('127.0.0.1', '192.0.2.1');
  expect(await detailOf(events)).toMatch(/^ok /);
  expect(await detailOf(events.slice(0, 5))).toMatch(/^warn .*not finalized/);
  expect(await detailOf(events.toSpliced(1, 1))).toMatch(/^fail .*broken_link/);
  expect(await detailOf(reforged(events, moved))).toMatch(/^fail .*head_mismatch/);
  expect(
    await detailOf(
      reforged(events, (json, previous) => moved(json).replace(events[4].event_hash, previous)),
    ),
  ).toMatch(/^fail .*final signature/);
  expect(await detailOf(events, '0'.repeat(64))).toMatch(/^fail .*this file's signature/);
  expect(await detailOf((await (await Envelope.after('finalize', server)).audit()).events)).toMatch(
    /^fail .*not the events/,
  );
});

it('calls erased events neither broken nor proof', async () => {
  const envelope = await Envelope.after('finalize', server);
  const { events } = await envelope.audit();
  const resultOf = (served, payloadHash = envelope.answers.sign.payload_hash) =>
    checkAudit(served, { envelopeId: envelope.id, payloadHash });
  const without = (type) => withStubs(events, ({ event_type }) => event_type === type);

  for (const served of [
    withStubs(events),
    without('envelope.signed'),
    without('envelope.finalized'),
  ]) {
    expect(await resultOf(served)).toEqual({
      state: 'info',
      detail: expect.stringContaining('erased on 2026-03-01'),
      finding: expect.objectContaining({ code: 'audit_erased' }),
    });
  }
  expect(await resultOf(without('otp.sent'))).toMatchObject({
    state: 'ok',
    detail: expect.stringMatching(/own key attests it.* 1 of them was erased on 2026-03-01/),
  });
  expect(await resultOf(without('otp.sent'), '0'.repeat(64))).toMatchObject({
    state: 'fail',
    finding: { code: 'audit_lacks_signature' },
  });
  expect(await resultOf(withStubs(events).slice(0, -1))).toMatchObject({
    state: 'fail',
    finding: { code: 'audit_unexplained_stub', params: { event: 1 } },
  });
});

it('is what `freesign audit` runs', async () => {
  const { id } = await Envelope.after('finalize', server);
  const audit = (envelopeId) => freesign(['audit', envelopeId, '--server', server.url]);
  expect(await audit(id)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^VALID/) });
  await server.sql(
    `SET session_replication_role = replica; DELETE FROM events WHERE stream = '${id}' AND seq = 2`,
  );
  expect(await audit(id)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('broken_link'),
  });
  expect(await audit(`env_${'0'.repeat(32)}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no envelope'),
  });
});
