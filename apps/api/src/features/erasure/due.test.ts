import { Settings } from '../../platform/settings/settings.ts';
import { cutoffsAt, isDue } from './due.ts';

const NOW = '2027-06-01T12:00:00.000Z';

/** `steps` maps each event's type to its age in days. */
function due(stream, steps, retention) {
  const events = Object.entries(steps).map(([event_type, days]) => ({
    event_type,
    created_at: new Date(Date.parse(NOW) - days * 86_400_000).toISOString(),
  }));
  return isDue(stream, events, cutoffsAt(NOW, new Settings({ RETENTION_DAYS: retention })));
}

it.each([
  [false, 'env_1', { 'envelope.created': 29.99 }, undefined],
  [true, 'env_1', { 'envelope.created': 30.01, 'otp.sent': 29.5 }, undefined],
  [true, 'env_1', { 'envelope.created': 30.01 }, '365'],
  [false, 'env_1', { 'envelope.created': 9000, 'envelope.signed': 9000 }, undefined],
  [false, 'env_1', { 'envelope.signed': 92, 'envelope.finalized': 89 }, '90'],
  [true, 'env_1', { 'envelope.signed': 91, 'anchor.updated': 70, 'person.erased': 1 }, '90'],
  [false, 'req_1', { 'request.created': 300 }, '90'],
  [false, 'req_1', { 'request.created': 300, 'request.completed': 299 }, undefined],
  [true, 'req_1', { 'request.completed': 91, 'files.deleted': 61 }, '90'],
  [true, 'req_1', { 'turn.declined': 91 }, '90'],
  [false, 'req_1', { 'request.completed': 100, 'request.restored': 80 }, '90'],
  [false, 'passkeys-1', { 'passkey.enrolled': 9000 }, undefined],
  [false, 'passkeys-1', { 'passkey.enrolled': 300, 'passkey.used': 89 }, '90'],
  [true, 'passkeys-1', { 'passkey.enrolled': 300, 'passkey.used': 91 }, '90'],
  [true, 'otp_1', { 'sender.code_sent': 31 }, undefined],
  [false, 'logouts-1', { 'sender.logged_out': 29 }, undefined],
  [false, 'apikeys-1', { 'api_key.created': 9000 }, '90'],
  [false, 'apikeys-1', { 'api_key.created': 9000, 'api_key.ended': 29 }, undefined],
  [true, 'apikeys-1', { 'api_key.created': 9000, 'api_key.ended': 31 }, undefined],
  [false, 'apikeys-1', { 'api_key.ended': 99, 'person.erased': 98, 'api_key.created': 97 }, '90'],
  [false, 'log', { 'log.appended': 9000 }, '90'],
])('says %s for %s with %j, where the retention is %s', (expected, stream, steps, retention) => {
  expect(due(stream, steps, retention)).toBe(expected);
});

it.each(['0', '7', '-1', '1.5', 'never'])('refuses RETENTION_DAYS=%s', (RETENTION_DAYS) => {
  expect(() => new Settings({ RETENTION_DAYS })).toThrow(/^RETENTION_DAYS must be .* from 30/);
});
