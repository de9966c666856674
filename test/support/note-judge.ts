import { resolve } from 'node:path';
import { tool } from './judges.ts';

/** Gives a task to Go's sumdb/note and torchwood. See note-judge/main.go. */
export async function noteJudge(task) {
  const { status, stdout, stderr } = await tool(resolve('.tools/bin/note-judge'), [
    JSON.stringify(task),
  ]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
