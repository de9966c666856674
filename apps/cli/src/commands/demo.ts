import type { Command } from 'commander';

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('sign a PDF, or a sample, against a temporary server')
    .argument('[file]')
    .option('--password <password>', "the PDF's password")
    .action(async (file: string | undefined, options: { password?: string }) => {
      const { demo } = await import('../demo.ts');
      await demo(file, options);
    });
}
