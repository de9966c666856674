import type { ReactNode } from 'react';
import { Article, metadataOf } from '../../../manual/article.tsx';
import { Members, type Schema } from '../../../manual/members.tsx';
import { API_REFERENCE } from '../../../manual/pages.ts';
import { RouteExample, type Content, type Operation } from '../../../manual/route-example.tsx';
import { currentSite } from '../../../site.ts';

interface OpenApi {
  info: { description: string };
  paths: Record<string, Record<string, Operation>>;
}

export const metadata = metadataOf(API_REFERENCE);

/** A path belongs to the first that it fits. */
const SECTIONS: Record<string, RegExp> = {
  Signing: /^\/api\/(consent|envelopes(?!.*\/(documents|anchors|audit)))/,
  'API keys and webhooks': /^\/api\/senders\/(keys|webhooks)/,
  'Asking others to sign': /^\/api\/(senders|requests|uploads|d\/|sign(?!.*\/documents))/,
  'Receipts and verification': /^\/api\/(?!transparency)|^\/verify/,
  'The transparency log': /^\/api\//,
  'Discovery, keys and operations': /./,
};

function sectionOf(path: string): string | undefined {
  const [name] = Object.entries(SECTIONS).find(([, pattern]) => pattern.test(path)) ?? [];
  return name;
}

const jsonOf = (holder: Content | undefined): Schema =>
  holder?.content?.['application/json']?.schema ?? {};

function Route({
  route,
  operation,
  origin,
}: {
  route: string;
  operation: Operation;
  origin: string;
}): ReactNode {
  const { summary, security, parameters = [], requestBody, responses } = operation;
  const asObject = {
    properties: Object.fromEntries(
      parameters.map(({ name, in: place, schema }) => [
        name,
        { ...schema, description: `In the ${place}.` },
      ]),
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
        <RouteExample {...{ route, operation, origin }} />
      </div>
    </details>
  );
}

export default async function Page(): Promise<ReactNode> {
  const { localUrl, url } = await currentSite();
  const response = await fetch(`${localUrl}/openapi.json`);
  const { info, paths } = (await response.json()) as OpenApi;
  return (
    <Article>
      <h1>{API_REFERENCE.title}</h1>
      <p>{info.description}</p>
      <p>
        This page is made from <a href="/openapi.json">/openapi.json</a>, which has every
        constraint. The <a href="/guides/headless-automation">automation guide</a> puts the calls in
        order, and <a href="/guides/integrating">another</a> explains API keys and webhooks. Each
        example is a real call, with long texts and lists cut short.
      </p>
      {Object.keys(SECTIONS).map((section) => (
        <section key={section}>
          <h2>{section}</h2>
          {Object.entries(paths)
            .filter(([path]) => sectionOf(path) === section)
            .flatMap(([path, methods]) =>
              Object.entries(methods).map(([method, operation]) => (
                <Route
                  key={method + path}
                  route={`${method.toUpperCase()} ${path}`}
                  operation={operation}
                  origin={url}
                />
              )),
            )}
        </section>
      ))}
    </Article>
  );
}
