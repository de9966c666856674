import type * as z from 'zod';
import type { Caller } from '../../platform/http/caller.ts';
import type { Limit } from '../../platform/http/rate-limits.ts';

/** With the connection's Bearer token, which is not yet judged. */
export type ToolCaller = Caller & { bearer?: string };

/** One thing that an agent can ask for. */
export interface Tool<
  Input extends z.ZodObject = z.ZodObject,
  Output extends z.ZodObject = z.ZodObject,
> {
  name: string;
  description: string;
  input: Input;
  output: Output;
  /** The members, at any depth, that hold what users wrote. */
  untrusted?: string[];
  changesState?: boolean;
  /** It cannot be undone, so a client may ask its user first. */
  isDestructive?: boolean;
  /** Each call counts against it, for the caller's network. */
  limit?: Limit;
  run(input: z.infer<Input>, caller: ToolCaller): Promise<z.infer<Output>>;
}

/** Has the compiler check a tool's `run` against its own schemas. */
export function defineTool<Input extends z.ZodObject, Output extends z.ZodObject>(
  tool: Tool<Input, Output>,
): Tool {
  return tool;
}
