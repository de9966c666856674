// Sends the requests of a recorded table. A route has one well-formed request, and each case says
// how it differs from that:
//   set, drop      members of the body, by paths such as `recipients.0.name`
//   parameters     of the path or the query; null leaves one out
//   raw, type      the body's text, and its content type
//   bearer         'none' or 'wrong'
//   session        'none', 'wrong', or 'spent' by a request whose body was refused
import { Envelope, newKey } from '../../support/protocol.ts';

/** `{ $repeat: [item, count] }` stands for a long string, and `{ $list: … }` for a long list. */
function expanded(value) {
  if (value?.$repeat) return value.$repeat[0].repeat(value.$repeat[1]);
  return value?.$list ? Array(value.$list[1]).fill(value.$list[0]) : value;
}

function bodyOf(wellFormed, { raw, set = {}, drop = [] }) {
  if (raw !== undefined) return expanded(raw);
  if (!wellFormed) return undefined;
  const body = structuredClone(wellFormed);
  for (const path of [...Object.keys(set), ...drop]) {
    const keys = path.split('.');
    const parent = keys.slice(0, -1).reduce((value, key) => value[key], body);
    parent[keys.at(-1)] = expanded(set[path]);
  }
  return JSON.stringify(body);
}

function pathOf(template, parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value !== null);
  const query = given
    .filter(([name]) => !template.includes(`{${name}}`))
    .flatMap(([name, value]) => [value].flat().map((each) => `${name}=${expanded(each)}`));
  const path = template.replace(/\{(\w+)\}/g, (_, name) => expanded(parameters[name]));
  return query.length ? `${path}?${query.join('&')}` : path;
}

/** Sends one case. Where the route takes a session, it gets an envelope of its own. */
export async function send({ server, token, envelope: given }, route, wellFormed, change) {
  const [method, template] = route.split(' ');
  const parameters = { ...wellFormed.parameters };
  const headers = { 'content-type': change.type ?? 'application/json' };
  if (wellFormed.needsBearer && change.bearer !== 'none') {
    headers.authorization = `Bearer ${change.bearer === 'wrong' ? 'wrong' : token}`;
  }
  if (wellFormed.action) {
    const envelope = given ?? (await Envelope.after('create', server));
    parameters.envelope_id = envelope.id;
    const options = change.session === 'wrong' ? { key: newKey() } : {};
    if (change.session !== 'none')
      Object.assign(headers, envelope.headers(wellFormed.action, options));
  }
  const path = pathOf(template, { ...parameters, ...change.parameters });
  if (change.session === 'spent') await server.request(path, { method, headers, body: '{' });
  const response = await fetch(server.url + path, {
    method,
    headers,
    body: bodyOf(wellFormed.body, change),
  });
  const [status, text] = [response.status, await response.text()];
  const body = text.startsWith('{') ? JSON.parse(text) : undefined;
  // JSON-RPC's errors are objects.
  const code = body?.error?.code ?? body?.error;
  return { outcome: [status, code].filter(Boolean).join(' '), message: body?.message ?? '' };
}

/** Uses up a route's limit for this address, with requests that are refused. False if it has none. */
export async function exhaust(caller, route, wellFormed, attempts) {
  const change = route.startsWith('POST') ? { raw: '{' } : {};
  for (let i = 0; i < attempts; i++) {
    if ((await send(caller, route, wellFormed, change)).outcome === '429 rate_limited') return true;
  }
  return false;
}
