// Questions that change nothing, and the comparison of their answers.

/** An answer that is not JSON is kept in base64. */
export async function ask(server, { path, bearer, body }) {
  const headers = {
    ...(bearer && { authorization: `Bearer ${bearer}` }),
    ...(path === '/mcp' && { accept: 'application/json, text/event-stream' }),
  };
  const answer = await server.request(path, { body, headers });
  const { status } = answer;
  if (typeof answer.body === 'string') return { status, bytes: answer.bytes.toString('base64') };
  if (path === '/mcp') return { status, body: answer.body.result.structuredContent };
  return { status, body: status < 400 ? answer.body : { error: answer.body.error } };
}

const isNested = (value) => typeof value === 'object' && value !== null;

/** Whether a message for people still has each of its sentences. */
const saysAll = (was, now) =>
  typeof now === 'string' && was.split(/(?<=\.) /).every((sentence) => now.includes(sentence));

/**
 * Where a value differs from the recorded one. An object may have gained members, and a message
 * sentences.
 */
export function differences(was, now, path) {
  if (was === now) return [];
  if (path.endsWith('.body.message') && typeof was === 'string' && saysAll(was, now)) return [];
  const isSameShape =
    isNested(was) && isNested(now) && (!Array.isArray(was) || was.length === now.length);
  if (!isSameShape) {
    const [before, today] = [was, now].map((value) => String(JSON.stringify(value)).slice(0, 200));
    return [`${path} was ${before}, and is ${today}`];
  }
  return Object.keys(was).flatMap((key) => differences(was[key], now[key], `${path}.${key}`));
}
