import { givenFor } from '../../../../test/support/given.ts';
import { secondsAfter } from '../decider.ts';
import { deliveryDecider } from './delivery.ts';

const given = givenFor(deliveryDecider);
const START = '2026-03-01T10:00:00.000Z';
const after = (seconds) => secondsAfter(START, seconds);
const subject = {
  delivery_id: 'msg_1',
  webhook_id: 'whk_1',
  type: 'request.signed',
  timestamp: START,
};
const queue = { type: 'queue', now: START, subject };
const begin = (now = START, isByHand = false) => ({ type: 'begin', now, isByHand });
const end = (status, more = {}) => ({
  type: 'end',
  now: START,
  attempt: 1,
  result: { status },
  jitter: 0,
  ...more,
});

it('is queued once', () => given(queue).when(queue).thenHappens());

it('is left to the process that began it, until that must be dead', () => {
  given(queue, begin())
    .when(begin(after(19)))
    .thenHappens();
  given(queue, begin())
    .when(begin(after(20)))
    .thenHappens('delivery.begun');
});

it('goes again after a success only by hand', () => {
  given(queue, begin(), end(200))
    .when(begin(after(99)))
    .thenHappens();
  given(queue, begin(), end(200))
    .when(begin(after(99), true))
    .thenHappens('delivery.begun');
});

it.each([0, 1])(
  'retries after seconds, and then ever less often for three days (jitter %d)',
  (jitter) => {
    const commands = [queue];
    const times = [];
    for (let now = START; now; now = given(...commands).state.dueAt) {
      times.push((Date.parse(now) - Date.parse(START)) / 1000);
      commands.push(begin(now), end(500, { now, attempt: times.length, jitter }));
    }
    const waits = times.slice(1).map((time, i) => Math.round(time - times[i]));
    expect(waits[0]).toBe(3);
    expect(waits).toEqual(waits.toSorted((a, b) => a - b));
    expect(times.at(-1)).toBeGreaterThanOrEqual(72 * 3600);
    expect(times.at(-2)).toBeLessThan(72 * 3600);
    expect(times.length).toBeLessThan(30);
  },
);

it('heeds Retry-After up to four hours', () => {
  const asking = (retryAfterSeconds) => given(queue, begin()).when(end(429, { retryAfterSeconds }));
  asking(120).thenState({ dueAt: after(120) });
  asking(Infinity).thenState({ dueAt: after(4 * 3600) });
});

it('retries a redirect, but neither a 410 nor a test', () => {
  given(queue, begin())
    .when(end(302))
    .thenState({ dueAt: after(3) });
  given(queue, begin()).when(end(410)).thenState({ dueAt: null });
  const test = { ...queue, subject: { ...subject, type: 'webhook.test' } };
  given(test).when(end(500)).thenState({ dueAt: null });
});

it('counts an overtaken attempt only if it got through', () => {
  const overtaken = given(queue, begin(), begin(START, true));
  overtaken.when(end(500)).thenHappens();
  overtaken.when(end(200)).thenState({ dueAt: null, last: { status: 200 } });
});
