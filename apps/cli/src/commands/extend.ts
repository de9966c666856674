import type { Command } from 'commander';
import type { ExtendFlags } from '../extend/extend.ts';
import { collect, examples, passwordOption, serverOption } from './common-options.ts';

export function addExtend(program: Command): void {
  program
    .command('extend')
    .description("renew a signed PDF's proof with a new timestamp; the server gets only a hash")
    .argument('<file>')
    .addOption(serverOption())
    .option('--out <file>', 'where the renewed file goes (default: FILE.extended.pdf)')
    .option('--force', 'replace the file at --out, unless that is the input')
    .option(
      '--bundle <file>',
      'the proof bundle to refresh (default: FILE.proof.json, if it exists)',
    )
    .option('--no-bundle', 'leave the proof bundle out')
    .option(
      '--fetch-revocation',
      "ask the addresses in the file's certificates for missing issuers and revocation data",
    )
    .option('--allow-private', 'let --fetch-revocation ask addresses in private networks too')
    .option(
      '--trust <file>',
      'a root certificate or an EU trusted list, as for verify; can be repeated',
      collect,
    )
    .addOption(passwordOption())
    .addHelpText(
      'after',
      examples(
        'freesign extend contract.signed.pdf --server https://sign.example.com',
        'freesign extend from-another-vendor.pdf --fetch-revocation --out renewed.pdf',
      ),
    )
    .action(async (file: string, flags: ExtendFlags) => {
      const { extend } = await import('../extend/extend.ts');
      await extend(file, flags);
    });
}
