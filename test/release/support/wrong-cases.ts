// Derives the cases of wrong-requests.ts from a release's OpenAPI document.
import { newKey } from '../../support/protocol.ts';
import { jsonSchemaOf } from './surface.ts';

const HEX = 'ab'.repeat(16);
const IDS = ['env', 'req', 'sig', 'otp', 'ots', 'chl'].map((prefix) => `${prefix}_${HEX}`);
const TEXTS = ['example', '123456', HEX + HEX, 'sf_example', ...IDS];
const JWK = newKey().jwk;

/** A value that fits a schema, with every optional member. */
function sampleOf(schema) {
  if (schema.enum) return schema.enum[0];
  if (schema.properties?.kty) return JWK;
  if (schema.format === 'email') return 'someone@example.com';
  if (schema.type === 'array') return [sampleOf(schema.items)];
  if (schema.type === 'boolean') return true;
  if (schema.type === 'integer') return Math.max(1, schema.minimum);
  if (schema.type === 'number') return 0.25;
  if (schema.type === 'string') {
    const text = TEXTS.find((each) => new RegExp(schema.pattern ?? '').test(each));
    if (!text) throw new Error(`Add a text that fits ${schema.pattern}.`);
    return text;
  }
  const members = Object.entries(schema.properties ?? {});
  return Object.fromEntries(members.map(([name, member]) => [name, sampleOf(member)]));
}

const long = (count, text = 'a') => ({ $repeat: [text, count] });

/** Values of every type, and those on both sides of each of the schema's limits. */
function valuesFor(schema) {
  const sample = sampleOf(schema);
  const values = [null, 7, true, '', 'not right!', [], {}, [sample]];
  const { minimum, maximum, maxLength, maxItems, pattern, format } = schema;
  if (typeof sample === 'number') {
    const step = schema.type === 'integer' ? 1 : 0.001;
    values.push(minimum - step, minimum, maximum, maximum + step, 1.5, String(sample));
  }
  if (typeof sample === 'string') values.push(` ${sample} `, `${sample}\n`, sample.toUpperCase());
  if (typeof sample === 'boolean') values.push(false, 'true');
  if (maxLength) {
    values.push(
      long(maxLength),
      long(maxLength + 1),
      long(maxLength, '😀'),
      ' ',
      'a\nb',
      'a\u202eb',
    );
  }
  if (pattern?.includes('4096')) values.push(long(4096), long(4097), 'YQ==');
  if (pattern && sample === '123456') values.push(123456, '123 456', '12345', '1234567');
  if (format === 'email')
    values.push('someone@', 'a@b@example.com', 'someone@bücher.example', long(321));
  if (maxItems) values.push({ $list: [sample[0], maxItems] }, { $list: [sample[0], maxItems + 1] });
  if (sample === JWK) values.push({ ...JWK, d: JWK.x }, { ...JWK, ext: true, key_ops: ['verify'] });
  return values;
}

function* memberCases(schema, prefix = '') {
  const members = schema.items ? [['0', schema.items]] : Object.entries(schema.properties ?? {});
  if (schema.properties) yield { set: { [`${prefix}unknown_member`]: 1 } };
  for (const [i, [name, member]] of members.entries()) {
    const path = prefix + name;
    if (!schema.items) yield { drop: [path] };
    const values = 'const' in member ? [null, 'other'] : valuesFor(member);
    for (const value of values) yield { set: { [path]: value } };
    // Of two members that are wrong, the first is named.
    const next = members[i + 1]?.[0];
    if (next && schema.required?.includes(name)) yield { drop: [path, prefix + next] };
    yield* memberCases(member, `${path}.`);
  }
}

function* parameterCases(parameters) {
  for (const { name, schema, in: place } of parameters) {
    const sample = String(sampleOf(schema));
    const values = [
      'not.right',
      '-1',
      '1.5',
      '1e3',
      '007',
      '%ff',
      `${sample}%0A`,
      long(16, '9'),
      long(201),
    ];
    if (place === 'query') values.push(null, '', [sample, sample]);
    for (const value of values) yield { parameters: { [name]: value } };
  }
  yield { parameters: { unknown_parameter: '1' } };
}

/** One way to fail each check that a route has. */
function faultsOf(route, { needsBearer, action, parameters }) {
  const wrong = Object.keys(parameters).map((name) => [name, 'not.right']);
  return [
    ...(needsBearer ? [{ bearer: 'none' }, { bearer: 'wrong' }] : []),
    ...(wrong.length ? [{ parameters: Object.fromEntries(wrong) }] : []),
    ...(action ? ['none', 'wrong', 'spent'].map((session) => ({ session })) : []),
    ...(route.startsWith('POST') ? ['{', '{}', '%PDF-1.7'].map((raw) => ({ raw })) : []),
  ];
}

/** Each fault alone and with each fault of another check, which shows the order of the checks. */
export function orderCases(route, wellFormed) {
  const faults = faultsOf(route, wellFormed);
  const pairs = faults.flatMap((first, i) =>
    faults
      .slice(i + 1)
      .filter((second) => !(Object.keys(second)[0] in first))
      .map((second) => ({ ...first, ...second })),
  );
  return [{}, ...faults, ...pairs];
}

const WRONG_BODIES = [
  ...['', 'null', '[]', '"text"', long(65_537, ' '), '['.repeat(30) + ']'.repeat(30)].map(
    (raw) => ({ raw }),
  ),
  { raw: '{}', type: 'text/plain' },
  { raw: '{}', type: 'application/pdf' },
];

/** A route's well-formed request, and all the ways to get it wrong. */
export function casesFor(route, { parameters: all = [], requestBody, security }) {
  const parameters = all.filter((parameter) => parameter.in !== 'header');
  const schema = jsonSchemaOf(requestBody);
  const wellFormed = {
    needsBearer: Boolean(security?.length),
    action: all.find(({ name }) => name === 'x-fsig-session-action')?.schema.const,
    parameters: Object.fromEntries(
      parameters.map((each) => [each.name, String(sampleOf(each.schema))]),
    ),
    body: schema && sampleOf(schema),
  };
  const cases = [
    ...orderCases(route, wellFormed),
    ...parameterCases(parameters),
    ...(route.startsWith('POST') ? WRONG_BODIES : []),
    ...(schema ? memberCases(schema) : []),
  ];
  return { wellFormed, cases };
}

/** The member or parameter that a case gets wrong, where it is only one. */
export function subjectOf({ set = {}, drop = [], parameters = {} }) {
  const paths = [...Object.keys(set), ...drop, ...Object.keys(parameters)];
  return paths.length === 1 ? paths[0].split('.').findLast((key) => !/^\d+$/.test(key)) : undefined;
}
