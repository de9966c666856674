import type { ReactNode } from 'react';
import type { Schema } from './members.tsx';

export type Content = { content?: Record<string, { schema?: Schema; example?: unknown }> };

/** As much of an OpenAPI operation as the reference shows. */
export interface Operation {
  summary: string;
  security?: unknown;
  parameters?: {
    name: string;
    in: string;
    required: boolean;
    schema: Schema;
    example?: string | number;
  }[];
  requestBody?: Content;
  responses: Record<string, Content & { description: string }>;
}

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
const indented = (value: unknown): string => JSON.stringify(value, null, 2);

function curlOf(route: string, operation: Operation, origin: string): string {
  const { security, parameters = [], requestBody } = operation;
  const [method, template = ''] = route.split(' ');
  const given = (place: string): [string, string][] =>
    parameters
      .filter((each) => each.in === place && each.example !== undefined)
      .map(({ name, example }) => [name, String(example)]);
  let path = template;
  for (const [name, value] of given('path')) path = path.replace(`{${name}}`, value);
  const query = new URLSearchParams(given('query')).toString();
  const url = quoted(origin + path + (query && `?${query}`));

  const lines = [method === 'GET' ? `curl ${url}` : `curl -X ${method} ${url}`];
  if (security) lines.push('-H "Authorization: Bearer $TOKEN"');
  for (const [name, value] of given('header')) lines.push(`-H ${quoted(`${name}: ${value}`)}`);
  for (const [type, { example }] of Object.entries(requestBody?.content ?? {})) {
    lines.push(`-H 'Content-Type: ${type}'`);
    lines.push(example ? `-d ${quoted(indented(example))}` : '--data-binary @piece.age');
  }
  return lines.join(' \\\n  ');
}

interface Props {
  route: string;
  operation: Operation;
  origin: string;
}

/** A call of the route with curl, and its answer where that is text. */
export function RouteExample({ route, operation, origin }: Props): ReactNode {
  const answer = Object.values(operation.responses[200]?.content ?? {})[0]?.example;
  return (
    <>
      <strong>Example</strong>
      <pre tabIndex={0}>
        <code>{curlOf(route, operation, origin)}</code>
      </pre>
      {answer !== undefined && (
        <pre tabIndex={0}>
          <code>{typeof answer === 'string' ? answer : indented(answer)}</code>
        </pre>
      )}
    </>
  );
}
