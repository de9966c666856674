import { cosignatureLine } from '@freesign/crypto';
import {
  COSIGNED_AT,
  hashesOf,
  logOf,
  newLogKey,
  newWitness,
} from '../../../test/support/checkpoints.ts';
import { Api } from './api.ts';
import { followCheckpoint } from './checkpoint-monitor.ts';

const ann = newWitness('ann.example');
const hashes = hashesOf('file', 9);
const log = logOf(hashes);
const fork = logOf(hashes.with(2, '0'.repeat(64)));
const seenAt = (size) => ({ note: log.note([], size), log_key: log.key });
const witnesses = [ann.key.vkey];
const notFound = () => Response.json({ error: 'not_found', message: 'No.' }, { status: 404 });
const withNote = (note) => (path) => (path === '/checkpoint' ? note() : log.answer(path));

function follow(answer, options) {
  const fetch = async (url) => {
    const body = answer(url.replace('http://127.0.0.1', ''));
    if (body instanceof Response) return body;
    return typeof body === 'string' ? new Response(body) : Response.json(body);
  };
  const api = new Api('http://127.0.0.1', { fetch });
  return followCheckpoint(api, { retryDelays: [0, 0], ...options });
}

it('follows a growing log, whichever of the head and the checkpoint is newer', async () => {
  for (const [seen, size, head] of [
    [0, 0, 3],
    [0, 5, 5],
    [3, 5, 9],
    [5, 9, 6],
    [9, 9, 9],
  ]) {
    const options = { seen: seenAt(seen), head: log.head(head) };
    expect(await follow((path) => log.answer(path, { size }), options)).toMatchObject({ size });
  }
});

it('waits for a cosignature that is on its way', async () => {
  const notes = [log.note(), log.note(), log.note([ann])];
  const { cosignatures } = await follow(
    withNote(() => notes.shift()),
    { witnesses },
  );
  expect(cosignatures).toMatchObject([{ name: 'ann.example' }]);
});

it('has nothing to follow on a server without checkpoints', async () => {
  expect(await follow(notFound)).toBeUndefined();
});

const rekeyed = (...key) => logOf(hashes, newLogKey(...key));
const falselyCosigned = () => log.note() + cosignatureLine('Other\n', ann, COSIGNED_AT);

it.each([
  ['log_rollback', (path) => log.answer(path, { size: 4 }), { seen: seenAt(5) }],
  ['log_rollback', notFound, { seen: seenAt(5) }],
  ['log_fork', fork.answer, { seen: seenAt(5) }],
  ['log_fork', fork.answer, { seen: seenAt(9), witnesses }],
  ['log_fork', fork.answer, { head: log.head(5) }],
  ['log_fork', withNote(() => fork.note([ann], 5)), { head: log.head(), witnesses }],
  ['log_fork', rekeyed('sign.example/log', 'other').answer, { seen: seenAt(5) }],
  ['log_new_origin', rekeyed('sign.example/log/2').answer, { seen: seenAt(5) }],
  ['log_forged', withNote(() => rekeyed('sign.example/log', 'other').note()), {}],
  ['log_forged', withNote(falselyCosigned), { witnesses }],
  ['log_unwitnessed', log.answer, { witnesses }],
  ['log_unwitnessed', notFound, { witnesses }],
  ['unexpected_answer', withNote(() => '<html>'), {}],
])('refuses with %s (%#)', async (code, answer, options) => {
  await expect(follow(answer, options)).rejects.toMatchObject({ code });
});
