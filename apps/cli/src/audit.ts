import { Api, auditEnvelope } from '@freesign/client';
import type { Check } from '@freesign/verifier';
import { print } from './terminal.ts';

export interface AuditFlags {
  server: string;
  state?: string;
  witness?: string[];
}

function verdictOf(state: Check['state']): string {
  if (state === 'fail') return 'BROKEN';
  if (state === 'info') return 'ERASED';
  return state === 'ok' ? 'VALID' : 'OPEN';
}

/** Recomputes one envelope's audit chain from the server's raw events. */
export async function envelope(envelopeId: string, { server }: AuditFlags): Promise<void> {
  process.exitCode = 2;
  const { state, detail } = await auditEnvelope(new Api(server, { retryDelays: [] }), envelopeId);
  print(`${verdictOf(state)}: ${detail}`);
  process.exitCode = state === 'fail' ? 1 : 0;
}
