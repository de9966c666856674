import { Api, auditEnvelope } from '@freesign/client';
import { print } from './terminal.ts';

export async function audit(envelopeId: string, { server }: { server: string }): Promise<void> {
  process.exitCode = 2;
  const { state, detail } = await auditEnvelope(new Api(server, { retryDelays: [] }), envelopeId);
  print(`${state === 'fail' ? 'BROKEN' : state === 'ok' ? 'VALID' : 'OPEN'}: ${detail}`);
  process.exitCode = state === 'fail' ? 1 : 0;
}
