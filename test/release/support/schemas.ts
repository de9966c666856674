// A JSON Schema as a flat table of members, and what counts as a break between two such tables.

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
const FORMS = ['pattern', 'format'];

/** The plain schemas that a schema stands for, with references followed. */
function branchesOf(schema, document) {
  const { $ref, allOf, anyOf, oneOf, ...own } = schema;
  const target = $ref
    ?.split('/')
    .slice(1)
    .reduce((parent, key) => parent[key], document);
  const parts = target ? [target] : (allOf ?? anyOf ?? oneOf);
  if (!parts) return [own];
  return parts.flatMap((part) => branchesOf(part, document)).map((part) => ({ ...part, ...own }));
}

function factsOf(branches) {
  const facts = {};
  const types = branches.flatMap((branch) => branch.type ?? []);
  const values = branches.flatMap(
    (branch) => branch.enum ?? ('const' in branch ? [branch.const] : []),
  );
  if (types.length) facts.types = [...new Set(types)];
  if (values.length) facts.values = [...new Set(values)];
  for (const key of [...LOWER_BOUNDS, ...UPPER_BOUNDS, ...FORMS]) {
    const branch = branches.find((each) => key in each);
    if (branch) facts[key] = branch[key];
  }
  return facts;
}

/** Only an erasure, which the operator orders, puts a stub in an event's place. */
const isStub = ({ properties }) => properties?.erased?.const === true && 'event_hash' in properties;

/** Every member by its path, such as `$.recipients[].name`. */
export function membersOf(schema, document = schema, path = '$', required = true) {
  const branches = branchesOf(schema, document).filter((branch) => !isStub(branch));
  const members = { [path]: { ...factsOf(branches), ...(required && { required }) } };
  const objects = branches.filter((branch) => branch.properties);
  for (const name of new Set(objects.flatMap((branch) => Object.keys(branch.properties)))) {
    const anyOf = objects.flatMap((branch) => branch.properties[name] ?? []);
    const isRequired = objects.every((branch) => branch.required?.includes(name));
    Object.assign(members, membersOf({ anyOf }, document, `${path}.${name}`, isRequired));
  }
  const items = branches.flatMap((branch) => branch.items || []);
  if (items.length) Object.assign(members, membersOf({ anyOf: items }, document, `${path}[]`));
  return members;
}

const without = (list = [], others = []) => list.filter((item) => !others.includes(item));

function narrowings(was, now) {
  const problems = [];
  if (now.required && !was.required) problems.push('is now required');
  const types = now.types?.includes('number') ? [...now.types, 'integer'] : now.types;
  const typesBefore = was.types ?? was.values?.map((value) => typeof value) ?? ['anything'];
  if (types && without(typesBefore, types).length) problems.push(`is now only ${now.types}`);
  if (now.values && (!was.values || without(was.values, now.values).length)) {
    problems.push(`is now only one of ${now.values}`);
  }
  const tighter = [
    ...LOWER_BOUNDS.filter(
      (key) => now[key] > (was[key] ?? (/^min[LI]/.test(key) ? 0 : -Infinity)),
    ),
    ...UPPER_BOUNDS.filter((key) => now[key] < (was[key] ?? Infinity)),
    ...FORMS.filter((key) => key in now && now[key] !== was[key]),
  ];
  return [...problems, ...tighter.map((key) => `has ${key} ${now[key]}, and had ${was[key]}`)];
}

/** What a caller sends: all that was taken must still be, and nothing new may be required. */
export function inputBreaks(was, now = {}) {
  const problems = Object.entries(was).flatMap(([path, facts]) =>
    (now[path] ? narrowings(facts, now[path]) : ['is gone']).map((problem) => `${path} ${problem}`),
  );
  for (const [path, { required }] of Object.entries(now)) {
    const parent = path.slice(0, Math.max(0, path.lastIndexOf('.')));
    const isInOldPlace = parent === '' || parent in was;
    if (required && !was[path] && isInOldPlace && !path.endsWith('[]')) {
      problems.push(`${path} is new and required`);
    }
  }
  return problems;
}

/** What a caller gets: every member is still there, as surely as before, and of the same type. */
export function outputBreaks(was, now = {}) {
  return Object.entries(was).flatMap(([path, facts]) => {
    const today = now[path];
    if (!today) return [`${path} is gone`];
    const problems = [];
    if (facts.required && !today.required) problems.push(`${path} may now be missing`);
    if (facts.types && (!today.types || without(today.types, facts.types).length)) {
      problems.push(`${path} is now ${today.types ?? 'anything'}`);
    }
    const lost = today.values ? without(facts.values, today.values) : [];
    return [...problems, ...lost.map((value) => `${path} is never ${value} now`)];
  });
}
