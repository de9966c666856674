import { Envelope } from '../support/protocol.ts';
import { newSender, tokenFor } from '../support/requests.ts';
import { startServer } from '../support/server.ts';
import { readJsonRecord, RELEASES } from './support/records.ts';
import { exhaust, send } from './support/wrong-requests.ts';

async function newCaller(RATE_LIMITS) {
  const server = await startServer({ RATE_LIMITS });
  const sender = await newSender(server);
  const { recipients } = await sender.ask(1);
  return { server, token: sender.token, link: await tokenFor(server, recipients[0]) };
}

// The release judged a body before its caller. Today the caller comes first, so a wrong body shows
// only with a token that opens something.
function withKnownCaller(caller, wellFormed, change, expected) {
  if (!/^(400|413|415) /.test(expected)) return change;
  const parameters = wellFormed.parameters.token ? { token: caller.link } : {};
  const bearer = change.bearer === 'wrong' ? undefined : change.bearer;
  return { ...change, bearer, parameters: { ...parameters, ...change.parameters } };
}

// For opaque ids and tokens, the release counted UTF-16 units and today's code counts characters.
const isNowShortEnough = ({ set = {} }) =>
  [set.signer_id, set.turnstile_token].some((value) => value?.$repeat?.[0] === '😀');

// A new request may be larger than other bodies, so that 500 fields fit.
const withTodaysLimit = (route, change) =>
  route === 'POST /api/requests' && change.raw?.$repeat?.[1] === 64 * 1024 + 1
    ? { ...change, raw: { $repeat: [' ', 320 * 1024 + 1] } }
    : change;

async function differences(caller, route, wellFormed, rows) {
  const found = [];
  for (const [change, expected, member = ''] of rows) {
    if (isNowShortEnough(change)) continue;
    const sent = withKnownCaller(caller, wellFormed, withTodaysLimit(route, change), expected);
    const { outcome, message } = await send(caller, route, wellFormed, sent);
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
