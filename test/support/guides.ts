import { readFileSync } from 'node:fs';

/** A guide's code in one language, aimed at a server. */
export const codeBlocks = (guide, language, url) =>
  [...readFileSync(`docs/${guide}.md`, 'utf8').matchAll(/^```(\w+)\n([^]*?)^```/gm)]
    .filter((match) => match[1] === language)
    .map((match) => match[2].replaceAll('http://localhost:8787', url));
