// A sender's endpoint, on loopback.
import { Api, SenderWebhooks } from '@freesign/client';
import { Webhook } from 'standardwebhooks';
import { eventually } from './server.ts';
import { startService } from './stand-ins.ts';

export const webhooksOf = (server, token) => new SenderWebhooks(new Api(server.url), token);

/** Adds a webhook whose endpoint answers with `status`, which can be changed, or be 'hang'. */
export async function addEndpoint(server, token, status = 204) {
  const endpoint = { status, received: [] };
  const service = await startService((_path, body, headers) => {
    endpoint.received.push({ body: body.toString(), headers });
    return endpoint.status;
  });
  const added = await webhooksOf(server, token).add(`${service.url}/hook?token=private-part`);
  /** Each is judged by the specification's own library. */
  const payloads = () =>
    endpoint.received.map(({ body, headers }) => new Webhook(added.secret).verify(body, headers));
  const waitFor = (count) => eventually(() => endpoint.received.length >= count && payloads());
  return Object.assign(endpoint, added, { payloads, waitFor });
}
