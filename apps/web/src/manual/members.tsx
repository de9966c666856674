import type { ReactNode } from 'react';

/** As much of JSON Schema as the tables show. */
export interface Schema {
  type?: string | string[];
  description?: string;
  const?: unknown;
  enum?: unknown[];
  format?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  $ref?: string;
  $defs?: Record<string, Schema>;
}

type Member = { path: string; type: string; description?: string };

const choicesOf = (schema: Schema): Schema[] => schema.anyOf ?? schema.oneOf ?? [schema];

function typeOf(schema: Schema): string {
  const types = choicesOf(schema).flatMap((choice) => {
    if ('const' in choice || choice.enum)
      return (choice.enum ?? [choice.const]).map((value) => JSON.stringify(value));
    return choice.items ? `list of ${typeOf(choice.items)}` : (choice.type ?? 'any');
  });
  return [...new Set(types)].join(' or ');
}

function membersOf(schema: Schema, root: Schema, depth: number, prefix = ''): Member[] {
  if (depth === 0) return [];
  return choicesOf(schema).flatMap(({ properties = {}, required = [], items }) => {
    if (items) return membersOf(items, root, depth, prefix.replace(/\.$/, '[].'));
    return Object.entries(properties).flatMap(([name, given]) => {
      const member = { ...root.$defs?.[given.$ref?.split('/').at(-1) ?? ''], ...given };
      const type = typeOf(member) + (required.includes(name) ? '' : ', optional');
      const own = { path: prefix + name, type, description: member.description };
      return [own, ...membersOf(member, root, depth - 1, `${own.path}.`)];
    });
  });
}

/** A JSON Schema's members, as far down as `depth`. */
export function Members({
  schema,
  caption,
  depth,
}: {
  schema: Schema;
  caption: string;
  depth: number;
}): ReactNode {
  const members = membersOf(schema, schema, depth);
  if (members.length === 0) return null;
  return (
    <table className="members">
      <caption>{caption}</caption>
      <tbody>
        {members.map(({ path, type, description }, i) => (
          <tr key={i}>
            <th scope="row">
              <code>{path}</code>
            </th>
            <td>
              <span className="hint">{type}</span> {description && <div>{description}</div>}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
