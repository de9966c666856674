import { Option } from 'commander';

/** The parser of an option that can be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The last part of a command's help. */
export function examples(...lines: string[]): string {
  return ['', 'Examples:', ...lines.map((line) => `  ${line}`)].join('\n');
}

export function serverOption(): Option {
  return new Option('--server <url>', 'the FreeSign server')
    .env('FREESIGN_SERVER')
    .default('http://localhost:8787');
}

export function settingsOption(): Option {
  return new Option(
    '--settings <file>',
    'a file of NAME=value lines; the environment wins over it',
  );
}

export function passwordOption(): Option {
  return new Option('--password <password>', "the PDF's password").env('FREESIGN_PDF_PASSWORD');
}
