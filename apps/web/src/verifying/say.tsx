import type { ReactNode } from 'react';
import { WORDS, type Message } from './words.ts';

/** Each value is isolated, so that a name cannot turn the sentence around it right to left. */
export function say({ key, values = {} }: Message): ReactNode {
  // Splitting at a captured group leaves the placeholders' names at the odd places.
  return WORDS[key]
    .split(/\{(\w+)\}/)
    .map((part, i) => (i % 2 === 1 ? <bdi key={i}>{values[part]}</bdi> : part));
}

/** For attributes and options, which hold no markup. */
export function sayAsText({ key, values = {} }: Message): string {
  return WORDS[key].replace(/\{(\w+)\}/g, (_, name: string) => `\u2068${values[name]}\u2069`);
}
