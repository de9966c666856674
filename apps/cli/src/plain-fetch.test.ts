import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Api } from '@freesign/client';
import { plainFetch } from './plain-fetch.ts';

const LATER = new Date('2099-01-01T00:00:00Z');
const ROUTES = {
  '/echo': async (request, response) => {
    const { 'user-agent': agent, authorization } = request.headers;
    response.end(JSON.stringify({ agent, authorization, body: await text(request) }));
  },
  '/refused': (_, response) => response.writeHead(409).end('{"error":"taken","message":"No."}'),
  '/moved': (_, response) => response.writeHead(307, { location: '/echo' }).end(),
  '/later': (_, response) => response.writeHead(200, { date: LATER.toUTCString() }).end('{}'),
  '/dropped': (request) => request.socket.destroy(),
  '/cut': (request, response) =>
    response.writeHead(200, { 'content-length': 9 }).write('{}', () => request.socket.destroy()),
  '/stalled': (_, response) => response.write('{'),
};
const server = createServer((request, response) => ROUTES[request.url](request, response));
let url;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => server.close().closeAllConnections());

describe.each([
  ['fetch', {}],
  ['plainFetch', { plainFetch }],
])('through %s', (_, options) => {
  const newApi = () => new Api(url, { ...options, userAgent: 'test/1', retryDelays: [] });

  it('sends the headers and the body', async () => {
    expect(await newApi().call('POST', '/echo', { body: { name: '山田' }, bearer: 'k' })).toEqual({
      agent: 'test/1',
      authorization: 'Bearer k',
      body: '{"name":"山田"}',
    });
  });

  it.each([
    ['/refused', 'taken'],
    ['/moved', 'unexpected_answer'],
    ['/dropped', 'unreachable'],
    ['/cut', 'unreachable'],
  ])('fails at %s with %s', async (path, code) => {
    await expect(newApi().call('GET', path)).rejects.toMatchObject({ code });
  });

  it("learns the server's time", async () => {
    const api = newApi();
    await api.call('GET', '/later');
    expect(api.now().getUTCFullYear()).toBe(2099);
  });
});

it('gives up on a body that stalls', async () => {
  const request = { method: 'GET', headers: {}, signal: AbortSignal.timeout(100) };
  await expect(plainFetch(`${url}/stalled`, request)).rejects.toThrow('aborted');
});
