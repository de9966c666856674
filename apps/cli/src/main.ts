#!/usr/bin/env node
// Each command is loaded when it runs, so that signing and verifying never wait for the server's code.
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import type { AuditFlags } from './audit.ts';
import { VERSION } from './package-files.ts';
import type { SettingsOption } from './serve.ts';
import type { SignOptions } from './sign.ts';
import { say } from './terminal.ts';
import type { VerifyFlags } from './verify.ts';

function pageNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Pages count from 1.');
  return Number(text);
}

function box(text: string): number[] {
  const numbers = text.split(',').map((part) => (part.trim() ? Number(part) : NaN));
  if (numbers.length !== 4 || numbers.some(Number.isNaN))
    throw new InvalidArgumentError('Give four numbers, like 0.6,0.85,0.3,0.08.');
  return numbers;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
const serverOption = (): Option =>
  new Option('--server <url>', 'the FreeSign server')
    .env('FREESIGN_SERVER')
    .default('http://localhost:8787');
const settingsOption = (): Option =>
  new Option('--settings <file>', 'a file of NAME=value lines; the environment wins over it');

const program = new Command('freesign')
  .description('Sign and verify PDFs with a service that never sees them.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2));

program
  .command('serve')
  .description('serve the pages and the API')
  .addOption(settingsOption())
  .addHelpText(
    'after',
    examples('freesign serve', 'PORT=9000 freesign serve --settings production.env'),
  )
  .action(async (options: SettingsOption) => (await import('./serve.ts')).serve(options));

program
  .command('sign')
  .description('sign a PDF; the mailed code is read from standard input')
  .argument('<file>', 'the PDF, which is neither changed nor sent')
  .option('--name <name>', 'your name')
  .option('--email <address>', 'your address, which gets the code')
  .option('--accept-consent', 'agree to the consent text without being asked')
  .addOption(serverOption())
  .option('--out <file>', 'where the signed file goes (default: FILE.signed.pdf)')
  .option('--force', 'replace the file at --out')
  .addOption(new Option('--password <password>', "the PDF's password").env('FREESIGN_PDF_PASSWORD'))
  .option('--title <title>', 'a title for the receipt; it is sent to the server')
  .option('--image <file>', 'a PNG or JPEG of your signature')
  .option('--page <number>', 'the page for the signature (default: the last)', pageNumber)
  .option(
    '--box <x,y,width,height>',
    'its place, from 0 to 1 from the top left (default: a free spot)',
    box,
  )
  .addOption(
    new Option('--field <name>', 'sign in this empty signature field').conflicts([
      'page',
      'box',
      'invisible',
    ]),
  )
  .addOption(
    new Option('--invisible', 'show the signature on no page').conflicts(['page', 'box', 'image']),
  )
  .addOption(
    new Option(
      '--invite <url>',
      'sign your turn in a request, by the link in your invitation',
    ).conflicts(['page', 'box', 'field', 'invisible', 'title']),
  )
  .option(
    '--value <number=text>',
    'with --invite: the value of one of your fields; can be repeated',
    collect,
  )
  .option('--platform-seal', "seal under the operator's certificate, not one in your name")
  .option('--cades', 'label the signature ETSI.CAdES.detached, as EU validators want')
  .addHelpText(
    'after',
    examples(
      'freesign sign contract.pdf --name "Your Name" --email you@example.com',
      'freesign sign form.pdf --name "Your Name" --email you@example.com --field Tenant --image me.png',
      'freesign sign lease.pdf --invite https://sign.example.com/sign/req_… --value 2="Flat 4" --value 3=yes',
    ),
  )
  .action(async (file: string, options: SignOptions, command: Command) => {
    if (!options.invite && (options.name === undefined || options.email === undefined))
      command.error('error: --name and --email are required, unless --invite is given');
    if (!options.invite && options.value) command.error('error: --value needs --invite');
    await (await import('./sign.ts')).sign(file, options);
  });

program
  .command('verify')
  .description("check any vendor's signed PDF, offline")
  .argument('<file>')
  .option('--bundle <file>', 'the proof bundle that belongs to the PDF')
  .option('--json', 'print the whole report as JSON')
  .option(
    '--trust <file>',
    "a root certificate to trust, as PEM or DER, or a service's keys as JSON; can be repeated",
    collect,
  )
  .option(
    '--block-header <file>',
    'a Bitcoin block header, to confirm an OpenTimestamps proof; can be repeated',
    collect,
  )
  .addOption(new Option('--password <password>', "the PDF's password").env('FREESIGN_PDF_PASSWORD'))
  .addHelpText(
    'after',
    '\nExit status: 0 valid; 1 modified, invalid, or outside --trust; 2 unsigned, unsupported or unreadable.',
  )
  .addHelpText(
    'after',
    examples(
      'freesign verify contract.signed.pdf',
      'freesign verify contract.signed.pdf --trust ca.pem --json',
    ),
  )
  .action(async (file: string, options: VerifyFlags) =>
    (await import('./verify.ts')).verify(file, options),
  );

program
  .command('certificate')
  .description('make the readable audit certificate from a proof bundle')
  .argument('<bundle>')
  .addHelpText('after', examples('freesign certificate contract.signed.proof.json'))
  .action(async (bundle: string) => (await import('./certificate.ts')).certificate(bundle));

program
  .command('audit')
  .description("check an envelope's audit chain, the transparency log, or a whole deployment")
  .argument('[envelope-id]', 'recompute its chain from the raw events')
  .option('--log', 'check that the log has only grown since the last run')
  .option(
    '--all',
    'for the operator: replay the whole store, and hold the tables and the log against it',
  )
  .option(
    '--state <file>',
    'where --log remembers the last tree head (default: in ~/.local/state/freesign)',
  )
  .addOption(serverOption())
  .addOption(settingsOption())
  .addHelpText(
    'after',
    '\nExit status: 0 all holds; 1 something is broken; 2 it could not be checked.',
  )
  .addHelpText(
    'after',
    examples(
      'freesign audit env_0123456789abcdef0123456789abcdef',
      'freesign audit --log --server https://sign.example.com',
      'freesign audit --all --settings production.env',
    ),
  )
  .action(
    async (
      envelopeId: string | undefined,
      flags: AuditFlags & SettingsOption & { log?: boolean; all?: boolean },
      command: Command,
    ) => {
      if ([envelopeId, flags.log, flags.all].filter(Boolean).length !== 1)
        command.error('error: give one of an envelope id, --log and --all');
      if (flags.all) return (await import('./operate.ts')).auditAll(flags);
      const audit = await import('./audit.ts');
      await (envelopeId ? audit.envelope(envelopeId, flags) : audit.log(flags));
    },
  );

program
  .command('rebuild')
  .description('drop the tables that answer queries, and make them anew from the events')
  .addOption(settingsOption())
  .addHelpText('after', examples('freesign rebuild --settings production.env'))
  .action(async (options: SettingsOption) => (await import('./operate.ts')).rebuild(options));

const TRANSFERS = [
  ['backup', 'write every event and the keys to a new file', 'freesign backup freesign.backup'],
  [
    'restore',
    'fill an empty deployment from a backup',
    'DATA_DIR=/srv/freesign freesign restore freesign.backup',
  ],
  ['export', 'write every event, without the keys, to a new file', 'freesign export events.jsonl'],
  [
    'import',
    'fill an empty event store from an export',
    'EVENTSTORE_URL=esdb://… freesign import events.jsonl',
  ],
] as const;
for (const [name, description, example] of TRANSFERS) {
  program
    .command(name)
    .description(description)
    .argument('<file>')
    .addOption(settingsOption())
    .addHelpText('after', examples(example))
    .action(async (file: string, options: SettingsOption) => {
      const { save, load } = await import('./operate.ts');
      await (name === 'backup' || name === 'export'
        ? save(file, name === 'backup', options)
        : load(file, options));
    });
}

program
  .command('rotate-key')
  .description('make a new key for receipts or for the log; the old ones stay published')
  .addArgument(new Argument('<role>').choices(['issuer', 'log']))
  .addOption(settingsOption())
  .addHelpText('after', examples('freesign rotate-key issuer --settings production.env'))
  .action(async (role: 'issuer' | 'log', options: SettingsOption) =>
    (await import('./operate.ts')).rotate(role, options),
  );

program
  .command('ca-certificate')
  .description('print a self-signed CA certificate for the Cloud KMS key in SIGNING_CA_KMS_KEY')
  .requiredOption('--name <name>', "the CA's name")
  .addOption(settingsOption())
  .addHelpText(
    'after',
    examples(
      'freesign ca-certificate --name "Example Signing CA" --settings production.env > ca.pem',
    ),
  )
  .action(async (options: SettingsOption & { name: string }) =>
    (await import('./operate.ts')).caCertificate(options),
  );

program
  .command('demo')
  .description('sign a PDF, or a sample, against a temporary server')
  .argument('[file]')
  .option('--password <password>', "the PDF's password")
  .action(async (file: string | undefined, options: { password?: string }) =>
    (await import('./demo.ts')).demo(file, options),
  );

// Exiting, rather than being killed, lets a half-written file be removed.
process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143));
process.stdout.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  const { message, code, stack } = error as Error & { code?: string };
  const hint =
    code === 'pdf_password_required' || code === 'pdf_signing_forbidden'
      ? ' Give it with --password.'
      : '';
  say(...`freesign: ${(process.env.FREESIGN_DEBUG && stack) || message}${hint}`.split('\n'));
  process.exitCode ??= 1;
}
