import type { Command } from 'commander';
import type { FetchFlags } from '../carried/fetch.ts';
import { examples } from './common-options.ts';

export function addFetch(program: Command): void {
  program
    .command('fetch')
    .description("download a request's newest version, verify it, and save it")
    .argument('<link>', "the sender's link, in quotes, with the key that follows its #")
    .option('--out <file>', 'where it goes (default: under the name that the sender gave it)')
    .option('--force', 'replace the file at --out')
    .option('--parts <folder>', 'also save the encrypted parts, which `age -d` opens')
    .option(
      '--email <address>',
      'as the sender or a signer, with a mailed code: confirm the finished file, or report a ' +
        'wrong one',
    )
    .addHelpText(
      'after',
      examples('freesign fetch "https://sign.example.com/d/…#AGE-SECRET-KEY-…" --out lease.pdf'),
    )
    .action(async (link: string, flags: FetchFlags) => {
      const { fetchDocument } = await import('../carried/fetch.ts');
      await fetchDocument(link, flags);
    });
}
