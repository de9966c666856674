import { InvalidArgumentError, Option, type Command } from 'commander';
import type { RequestFlags } from '../carried/request.ts';
import { collect, examples, passwordOption, serverOption } from './common-options.ts';

function days(text: string): number {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError('Give a number of days.');
  return Number(text);
}

export function addRequest(program: Command): void {
  program
    .command('request')
    .description('ask others to sign a PDF, and print the one link that they all need')
    .argument('<file>', 'the PDF or template, which leaves this device only encrypted')
    .requiredOption('--name <name>', 'your name')
    .option(
      '--email <address>',
      'your address, unless FREESIGN_API_KEY is set; its code is read from standard input',
    )
    .requiredOption(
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
    .addHelpText(
      'after',
      examples(
        'freesign request lease.pdf --name "Your Name" --email you@example.com ' +
          '--to "Tenant=Ada Tenant <ada@example.com>" --title Lease',
      ),
    )
    .action(async (file: string, flags: RequestFlags) => {
      const { request } = await import('../carried/request.ts');
      await request(file, flags);
    });
}
