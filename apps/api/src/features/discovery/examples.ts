import recorded from './examples.json' with { type: 'json' };

/** One real call of a route, with long texts and lists cut short. A test records them. */
export interface Example {
  parameters?: Record<string, unknown>;
  body?: unknown;
  answer?: unknown;
}

const EXAMPLES: Record<string, Example> = recorded;

const RECORDED_AT = 'http://localhost:8787';

/** The example, as if the deployment at `url` had answered it. */
export function exampleOf(method: string, path: string, url: string): Example {
  const example = EXAMPLES[`${method.toUpperCase()} ${path}`] ?? {};
  return JSON.parse(JSON.stringify(example).replaceAll(RECORDED_AT, url)) as Example;
}
