import { LANGUAGES } from '@freesign/messages';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { BulkFlags } from '../bulk/request-bulk.ts';
import type { RequestFlags } from '../carried/request.ts';
import { collect, examples, passwordOption, serverOption } from './common-options.ts';

function days(text: string): number {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError('Give a number of days.');
  return Number(text);
}

/** These mean something only with `--csv`. */
const listOptions = (): Option[] => [
  new Option('--dry-run', 'show every row and its problems, and send nothing'),
  new Option('--skip-problems', 'send the rows that have no problem'),
  new Option('--ignore-column <heading>', 'leave a column out; can be repeated').argParser(collect),
  new Option('--out <file>', 'save the links as a CSV, in place of printing them'),
  new Option('--progress <file>', 'where the run is recorded; by default beside the list'),
  new Option('--mail-again', 'repeat the mails that were refused or are unconfirmed'),
  new Option('--yes', 'do not ask before sending with an API key'),
];

function mustFit(command: Command, flags: RequestFlags): void {
  if (!flags.to) command.error("error: required option '--to <signer>' not specified, nor --csv");
  const stray = listOptions().find((option) => option.attributeName() in flags);
  if (stray) command.error(`error: option '${stray.flags}' needs --csv`);
}

export function addRequest(program: Command): void {
  const command = program
    .command('request')
    .description('ask others to sign a PDF, and print the one link that they all need')
    .argument('<file>', 'the PDF or template, which leaves this device only encrypted')
    .requiredOption('--name <name>', 'your name')
    .option(
      '--email <address>',
      'your address, unless FREESIGN_API_KEY is set; its code is read from standard input',
    )
    .option(
      '--to <signer>',
      'a signer, as "[ROLE=]Name <address>"; repeat it in the order of signing',
      collect,
    )
    .option('--cc <person>', 'one who only reads, as "Name <address>"; can be repeated', collect)
    .option(
      '--fill <label=value>',
      'write a value into the page, where no signer can change it; can be repeated',
      collect,
    )
    .option(
      '--language <[address=]code>',
      `your language, or with an address that person's: ${LANGUAGES.join(', ')}; can be repeated`,
      collect,
    )
    .option('--any-order', 'let everyone sign at once')
    .option('--title <title>', 'a title for the mails and the receipt; the server reads it')
    .option('--message <message>', 'a message to everyone; the server reads it')
    .option('--expires-in <days>', 'how long the request stays open', days)
    .option('--remind-every <days>', 'have whoever is awaited reminded', days)
    .addOption(
      new Option('--mail-via <url>', 'mail the link through your own SMTP server').env(
        'FREESIGN_MAIL_VIA',
      ),
    )
    .addOption(serverOption())
    .addOption(passwordOption())
    .option('--json', 'print {"request_id", "link"} on one line')
    .option('--csv <file>', 'make one request for each row of this list; run it again to continue')
    .addHelpText(
      'after',
      examples(
        'freesign request lease.pdf --name "Your Name" --email you@example.com ' +
          '--to "Tenant=Ada Tenant <ada@example.com>" --title Lease',
        'freesign request lease.pdf --name "Your Name" --email you@example.com ' +
          '--csv tenants.csv --out links.csv',
      ),
    )
    .action(async (file: string, flags: RequestFlags | BulkFlags) => {
      if ('csv' in flags) return (await import('../bulk/request-bulk.ts')).requestBulk(file, flags);
      mustFit(command, flags);
      const { request } = await import('../carried/request.ts');
      await request(file, flags);
    });
  for (const option of listOptions()) {
    option.description = `with --csv: ${option.description}`;
    command.addOption(option);
  }
}
