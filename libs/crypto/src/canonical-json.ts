import { FreeSignError } from './errors.ts';

const MAX_DEPTH = 64;

/**
 * RFC 8785 (JCS): keys sorted by UTF-16 code unit, no white space, ECMAScript's own numbers and
 * strings.
 *
 * @example canonicalJson({ b: 1, a: [true] }) // '{"a":[true],"b":1}'
 */
export function canonicalJson(value: unknown): string {
  return serialize(value, 0);
}

function serialize(value: unknown, depth: number): string {
  if (value === null || typeof value !== 'object') return JSON.stringify(value ?? null);
  if (depth > MAX_DEPTH)
    throw new FreeSignError('json_too_deep', `JSON may nest at most ${MAX_DEPTH} levels deep.`);
  if (Array.isArray(value)) return `[${value.map((item) => serialize(item, depth + 1)).join(',')}]`;
  let members = '';
  for (const key of Object.keys(value).sort()) {
    const member = (value as Record<string, unknown>)[key];
    if (member === undefined) continue;
    if (members) members += ',';
    members += `${JSON.stringify(key)}:${serialize(member, depth + 1)}`;
  }
  return `{${members}}`;
}
