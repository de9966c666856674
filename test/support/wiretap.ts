// Ways to record all that a server gets and keeps, and to search it.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';

/** Passes connections on to `tap.target`, and keeps every byte of each direction. */
export async function startWiretap() {
  const [streams, sockets] = [[], []];
  const tap = { target: 0, recorded: () => streams.map((chunks) => Buffer.concat(chunks)) };
  const listener = createServer((near) => {
    const far = connect(tap.target, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      const chunks = [];
      streams.push(chunks);
      sockets.push(from);
      from.on('data', (chunk) => chunks.push(chunk)).on('error', () => to.destroy());
      from.pipe(to);
    }
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => (sockets.forEach((socket) => socket.destroy()), listener.close()));
  return Object.assign(tap, { url: `http://localhost:${listener.address().port}` });
}

/** Every file below a folder. */
export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name)));

/** Every row of every table, as text. */
export async function rowsOf(server) {
  const tables = await server.sql(
    `select format('%I.%I', schemaname, tablename) as name from pg_tables
     where schemaname not in ('pg_catalog', 'information_schema')`,
  );
  const rows = [];
  for (const { name } of tables) rows.push(...(await server.sql(`select t::text from ${name} t`)));
  return rows.map(({ t }) => t);
}

/** A mail without the line breaks and escapes of its transfer encoding. */
export const unfolded = (raw) =>
  raw
    .replace(/=\r\n/g, '')
    .replace(/=([0-9A-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/^([A-Za-z0-9+/]{76})\r\n/gm, '$1');

/** A text as it is, in UTF-16, in hex, in a URL, and at each of the three offsets of base64. */
function spellingsOf(text) {
  const bytes = Buffer.from(text);
  const inBase64 = ['base64', 'base64url'].flatMap((encoding) =>
    [0, 1, 2].map((skip) =>
      bytes.subarray(skip, skip + 3 * Math.floor((bytes.length - skip) / 3)).toString(encoding),
    ),
  );
  const hex = bytes.toString('hex');
  const wide = [...text].join('\0');
  return [
    text,
    text.toLowerCase(),
    encodeURIComponent(text),
    wide,
    hex,
    hex.toUpperCase(),
    ...inBase64,
  ];
}

/** Those of the texts that occur anywhere, in any spelling. */
export function foundIn(places, texts) {
  const buffers = places.map((place) => Buffer.from(place));
  return texts.filter((text) =>
    [...new Set(spellingsOf(text))].some((spelt) => buffers.some((bytes) => bytes.includes(spelt))),
  );
}
