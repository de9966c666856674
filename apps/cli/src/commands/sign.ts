import { LANGUAGES } from '@freesign/messages';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { SignOptions } from '../sign/options.ts';
import { collect, examples, passwordOption, serverOption } from './common-options.ts';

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

export function addSign(program: Command): void {
  program
    .command('sign')
    .description('sign a PDF; the mailed code is read from standard input')
    .argument('[file]', "the PDF, which is neither changed nor sent; none with a sender's link")
    .option('--name <name>', 'your name')
    .option('--email <address>', 'your address, which gets the code')
    .option('--accept-consent', 'agree to the consent text without being asked')
    .addOption(serverOption())
    .option('--out <file>', 'where the signed file goes (default: FILE.signed.pdf)')
    .option('--force', 'replace the file at --out')
    .addOption(passwordOption())
    .option('--title <title>', 'a title for the receipt; it is sent to the server')
    .option(
      '--fill <name=value>',
      'fill in a form field, by its name or label (see freesign fields); can be repeated',
      collect,
    )
    .addOption(
      new Option(
        '--language <code>',
        'of the signature, the certificate page and the code mail',
      ).choices(LANGUAGES),
    )
    .option('--image <file>', 'a PNG or JPEG of your signature')
    .option('--no-details', 'leave your name, address and the time out from under the signature')
    .option('--no-qr-code', 'leave the QR code out from beside the signature')
    .option('--backing', 'make the signature readable on a dark page')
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
      new Option('--invisible', 'show the signature on no page').conflicts([
        'page',
        'box',
        'image',
      ]),
    )
    .addOption(
      new Option(
        '--invite <url>',
        "sign your turn in a request, by the sender's link or the one in your invitation",
      ).conflicts(['page', 'box', 'field', 'invisible', 'title']),
    )
    .option('--decline <reason>', "with a sender's link: do not sign, and tell everyone why")
    .option(
      '--value <number=text>',
      'with --invite: the value of one of your fields; can be repeated',
      collect,
    )
    .option('--unlisted', 'keep those who have only the unsigned PDF from finding your signature')
    .option('--platform-seal', "seal under the operator's certificate, not one in your name")
    .option('--cades', 'label the signature ETSI.CAdES.detached, which is PAdES (the default)')
    .addOption(
      new Option('--pkcs7', 'label it adbe.pkcs7.detached, for old validators').conflicts('cades'),
    )
    .addHelpText(
      'after',
      examples(
        'freesign sign contract.pdf --name "Your Name" --email you@example.com',
        'freesign sign form.pdf --name "Your Name" --email you@example.com ' +
          '--field Tenant --image me.png',
        'freesign sign form.pdf --name "Your Name" --email you@example.com ' +
          '--fill "Town=Exampletown" --fill Pets=no',
        'freesign sign --invite "https://sign.example.com/d/…#AGE-SECRET-KEY-…" ' +
          '--email you@example.com --fill Phone=555-0100',
        'freesign sign lease.pdf --invite https://sign.example.com/sign/req_… ' +
          '--value 2="Flat 4" --value 3=yes',
      ),
    )
    .action(async (file: string | undefined, options: SignOptions, command: Command) => {
      const { invite } = options;
      if (invite && (file === undefined || /\/d\//.test(invite))) {
        if (options.value) command.error('error: with this link, fill in fields with --fill');
        const { signCarried } = await import('../carried/sign-carried.ts');
        return signCarried(invite, file, options);
      }
      if (file === undefined) command.error("error: missing required argument 'file'");
      if (options.decline !== undefined)
        command.error("error: --decline needs --invite with a sender's link");
      if (!options.invite && (options.name === undefined || options.email === undefined))
        command.error('error: --name and --email are required, unless --invite is given');
      if (!options.invite && options.value) command.error('error: --value needs --invite');
      if (invite) return (await import('../sign/sign-invited.ts')).signInvited(file, options);
      const { sign } = await import('../sign/sign.ts');
      await sign(file, options);
    });
}
