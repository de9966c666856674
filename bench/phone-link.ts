import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

export interface LinkSpeed {
  /** Bits a second, shared by all connections. */
  down: number;
  up: number;
  /** A round trip, in milliseconds. */
  latency: number;
}

/** What Lighthouse calls slow 4G, and uses for its phone. */
export const SLOW_4G: LinkSpeed = { down: 1_600_000, up: 750_000, latency: 150 };

export interface Link {
  /** The server, as it is reached over this link. */
  url: string;
  /** Every byte that has come from the server so far, with headers. */
  received(): number;
}

const PACKET = 4096;

/** One direction of the link. Connections take turns, a packet each. */
function direction(bitsASecond: number, delay: number): (from: Socket, to: Socket) => void {
  let freeAt = 0;
  const carry = async (from: Socket, to: Socket): Promise<void> => {
    for await (const chunk of from as AsyncIterable<Buffer>) {
      for (let start = 0; start < chunk.length && !to.destroyed; start += PACKET) {
        const packet = chunk.subarray(start, start + PACKET);
        // A timer that fires a little late must not make the link slower.
        freeAt = Math.max(freeAt, performance.now() - 5) + (packet.length * 8000) / bitsASecond;
        await new Promise((sent) => setTimeout(sent, freeAt - performance.now()));
        setTimeout(() => to.write(packet), delay);
      }
    }
  };
  return (from, to) => {
    const end = (): unknown => setTimeout(() => to.end(), delay);
    carry(from, to).then(end, end);
  };
}

/**
 * A relay before a server on loopback, which counts bytes and can be as slow as a phone's network.
 * It lies outside the browser, so that it holds for workers as well as for the page.
 */
export async function overLink<Result>(
  serverUrl: string,
  speed: LinkSpeed | undefined,
  work: (link: Link) => Promise<Result>,
): Promise<Result> {
  const pipe = (from: Socket, to: Socket): unknown => from.pipe(to);
  const down = speed ? direction(speed.down, speed.latency / 2) : pipe;
  const up = speed ? direction(speed.up, speed.latency / 2) : pipe;
  const { hostname, port } = new URL(serverUrl);
  const fromServer: Socket[] = [];
  const relay = createServer({ noDelay: true }, (browser) => {
    const server = connect({ host: hostname, port: Number(port), noDelay: true });
    fromServer.push(server);
    browser.on('error', () => server.destroy());
    server.on('error', () => browser.destroy());
    up(browser, server);
    down(server, browser);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  try {
    return await work({
      url: `http://localhost:${(relay.address() as AddressInfo).port}`,
      received: () => fromServer.reduce((sum, socket) => sum + socket.bytesRead, 0),
    });
  } finally {
    for (const socket of fromServer) socket.destroy();
    relay.close();
  }
}
