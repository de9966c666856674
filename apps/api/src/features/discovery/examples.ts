import recorded from './examples.json' with { type: 'json' };

/** One real call of a route, with long texts and lists cut short. A test records them. */
export interface Example {
  parameters?: Record<string, unknown>;
  body?: unknown;
  answer?: unknown;
}

const EXAMPLES: Record<string, Example> = recorded;

export const exampleOf = (method: string, path: string): Example =>
  EXAMPLES[`${method.toUpperCase()} ${path}`] ?? {};
