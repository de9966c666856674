// Searches for what a person may have left behind.
import { sha256 } from './protocol.ts';

/** Every row of every table as text, as a dump has them. */
export async function dumpOf(server) {
  const tables = await server.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
  const all = tables.map(({ tablename }) => `SELECT t::text AS row FROM "${tablename}" t`);
  return (await server.sql(all.join(' UNION ALL '))).map(({ row }) => row).join('\n');
}

/** A text at each of the three places that it can have within base64. */
function inBase64(text) {
  return [0, 1, 2].flatMap((skip) => {
    const bytes = Buffer.from(text).subarray(skip);
    const whole = bytes.subarray(0, bytes.length - (bytes.length % 3));
    return [whole.toString('base64'), whole.toString('base64url')];
  });
}

/** Those of `secrets` that are in `text`: in plain, in hex, in base64, or as an unkeyed hash. */
export function tracesIn(text, secrets) {
  return secrets.filter((secret) =>
    [
      secret,
      encodeURIComponent(secret),
      Buffer.from(secret).toString('hex'),
      sha256(secret),
      ...inBase64(secret),
    ].some((form) => text.includes(form)),
  );
}
