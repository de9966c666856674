import type { ReactNode } from 'react';
import { Article, metadataOf } from '../../../manual/article.tsx';
import { Members, type Schema } from '../../../manual/members.tsx';
import { API_REFERENCE } from '../../../manual/pages.ts';
import { currentSite } from '../../../site.ts';

type Content = { content?: Record<string, { schema?: Schema }> };

interface Operation {
  summary: string;
  security?: unknown;
  parameters?: { name: string; in: string; required: boolean; schema: Schema }[];
  requestBody?: Content;
  responses: Record<string, Content & { description: string }>;
}

interface OpenApi {
  info: { description: string };
  paths: Record<string, Record<string, Operation>>;
}

export const metadata = metadataOf(API_REFERENCE);

const jsonOf = (holder: Content | undefined): Schema => holder?.content?.['application/json']?.schema ?? {};

function Route({ route, operation }: { route: string; operation: Operation }): ReactNode {
  const { summary, security, parameters = [], requestBody, responses } = operation;
  const asObject = {
    properties: Object.fromEntries(
      parameters.map(({ name, in: place, schema }) => [name, { ...schema, description: `In the ${place}.` }]),
    ),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
  return (
    <details className="route">
      <summary>
        <code>{route}</code>
        <div className="hint">{summary}</div>
      </summary>
      <div className="stack">
        {security !== undefined && <p>It needs a Bearer token.</p>}
        <Members schema={asObject} caption="Parameters" depth={1} />
        <Members schema={jsonOf(requestBody)} caption="Body" depth={3} />
        <Members schema={jsonOf(responses[200])} caption="Answer" depth={2} />
        <dl className="facts">
          {Object.entries(responses).map(([status, { description, content = {} }]) => [
            <dt key="status">{status}</dt>,
            <dd key="meaning">{status === '200' ? Object.keys(content).join() : description}</dd>,
          ])}
        </dl>
      </div>
    </details>
  );
}

export default async function Page(): Promise<ReactNode> {
  const { info, paths } = (await (await fetch(`${(await currentSite()).localUrl}/openapi.json`)).json()) as OpenApi;
  return (
    <Article>
      <h1>{API_REFERENCE.title}</h1>
      <p>{info.description}</p>
      <p>
        This page is made from <a href="/openapi.json">/openapi.json</a>, which has every constraint. The{' '}
        <a href="/guides/headless-automation">automation guide</a> puts the calls in order.
      </p>
      <div>
        {Object.entries(paths).flatMap(([path, methods]) =>
          Object.entries(methods).map(([method, operation]) => (
            <Route key={method + path} route={`${method.toUpperCase()} ${path}`} operation={operation} />
          )),
        )}
      </div>
    </Article>
  );
}
