// A command is a file in commands/, and a line in COMMANDS. That file declares flags and help only.
// It loads the work with import(), so that signing and verifying never wait for the server's code.
import { Command } from 'commander';
import { addAudit } from './commands/audit.ts';
import { addCa } from './commands/ca.ts';
import { addCaCertificate } from './commands/ca-certificate.ts';
import { addCertificate } from './commands/certificate.ts';
import { addDemo } from './commands/demo.ts';
import { addDoctor } from './commands/doctor.ts';
import { addErase } from './commands/erase.ts';
import { addExtend } from './commands/extend.ts';
import { addFetch } from './commands/fetch.ts';
import { addFields } from './commands/fields.ts';
import { addRebuild } from './commands/rebuild.ts';
import { addRequest } from './commands/request.ts';
import { addRotateKey } from './commands/rotate-key.ts';
import { addServe } from './commands/serve.ts';
import { addSign } from './commands/sign.ts';
import { addTransfers } from './commands/transfers.ts';
import { addTrust } from './commands/trust.ts';
import { addVerify } from './commands/verify.ts';
import { addWitnesses } from './commands/witnesses.ts';
import { VERSION } from './package-files.ts';
import { say } from './terminal.ts';

/** In the order of the help. */
const COMMANDS = [
  addServe,
  addSign,
  addRequest,
  addFetch,
  addFields,
  addVerify,
  addExtend,
  addTrust,
  addCertificate,
  addDoctor,
  addAudit,
  addWitnesses,
  addRebuild,
  addTransfers,
  addErase,
  addRotateKey,
  addCa,
  addCaCertificate,
  addDemo,
];

const WRONG_USAGE = 2;

function reportFailure({ message, code, stack }: Error & { code?: string }): void {
  const text = process.env.FREESIGN_DEBUG && stack ? stack : message;
  const needsPassword = code === 'pdf_password_required' || code === 'pdf_signing_forbidden';
  const hint = needsPassword ? ' Give it with --password.' : '';
  say(...`freesign: ${text}${hint}`.split('\n'));
  // A command may have set a status of its own before it failed.
  process.exitCode ??= 1;
}

const program = new Command('freesign')
  .description('Sign and verify PDFs with a service that never sees them.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : WRONG_USAGE));
for (const addCommand of COMMANDS) addCommand(program);

// Exiting, rather than being killed, lets a half-written file be removed.
process.on('SIGINT', () => process.exit(130));
process.on('SIGTERM', () => process.exit(143));
// A reader that leaves early, such as `head`, is no failure.
process.stdout.on('error', () => undefined);

export async function main(): Promise<void> {
  await program.parseAsync().catch(reportFailure);
}
