import { Envelope } from '../support/protocol.ts';
import { newSender } from '../support/requests.ts';
import { startServer } from '../support/server.ts';
import { readJsonRecord, RELEASES } from './support/records.ts';
import { exhaust, send } from './support/wrong-requests.ts';

async function newCaller(RATE_LIMITS) {
  const server = await startServer({ RATE_LIMITS });
  return { server, token: (await newSender(server)).token };
}

async function differences(caller, route, wellFormed, rows) {
  const found = [];
  for (const [change, expected, member = ''] of rows) {
    const { outcome, message } = await send(caller, route, wellFormed, change);
    const label = JSON.stringify(change);
    if (outcome !== expected)
      found.push(`${label} got ${expected}, and now gets ${outcome}: ${message}`);
    else if (!message.includes(member))
      found.push(`${label} gets no word of ${member}: ${message}`);
  }
  return found;
}

describe.each(RELEASES)('wrong requests are answered as by release %s', (release) => {
  const table = Object.entries(readJsonRecord(release, 'wrong-requests.json'));
  let caller, limited;
  beforeAll(async () => {
    [caller, limited] = await Promise.all([newCaller('off'), newCaller('on')]);
    limited.envelope = await Envelope.after('create', limited.server);
  });

  it.each(table)('%s', async (route, { wellFormed, cases }) => {
    expect(await differences(caller, route, wellFormed, cases)).toEqual([]);
  });

  it.each(table.filter(([, { overLimit }]) => overLimit))(
    '%s, over its limit',
    async (route, recorded) => {
      expect(await exhaust(limited, route, recorded.wellFormed, 1000)).toBe(true);
      expect(await differences(limited, route, recorded.wellFormed, recorded.overLimit)).toEqual(
        [],
      );
    },
  );
});
