import { declarationBreaks, readDeclarations } from './support/declarations.ts';
import { readJsonRecord, RELEASES } from './support/records.ts';

it.each(RELEASES)("keeps the package's types from release %s", (release) => {
  const was = readJsonRecord(release, 'declarations.json.gz');
  expect(declarationBreaks(was, readDeclarations('.'))).toEqual([]);
});

it('tells a break in a type from an addition', () => {
  const declared = (text) => ({ entries: { '.': 'index.d.ts' }, files: { 'index.d.ts': text } });
  const was = `
    export function gone(): void;
    export function longer(a: string): void;
    export function stricter(options: { a?: string; b?: string; c: 'x' | 'y' }): void;
    export function poorer(): Promise<{ a: string; b: string; c: { d: number }[] }>;
    export class Kept { private a; old(): void; hidden(): void }
    export function grown(kept: Kept, options: { a: string }): { kind: 'x' | 'y' };`;
  const now = `
    export function longer(a: string, b: string): void;
    export function stricter(options: { b: string; c: 'x'; d: string }): void;
    export function poorer(): Promise<{ b?: string; c: { d: string }[] }>;
    export class Kept { private b; old(): void; private hidden; added(): void }
    export function grown(kept: Kept, options: { a: string; b?: 1 }, more?: 1): { kind: 'x' | 'y' | 'z'; b: 1 };`;
  expect(declarationBreaks(declared(was), declared(now))).toEqual(
    expect.arrayContaining([
      '. gone is gone',
      '. longer needs more arguments now',
      '. stricter(argument 1).a is gone',
      '. stricter(argument 1).b is now required',
      '. stricter(argument 1).c was "y", and is "x"',
      '. stricter(argument 1).d is new and required',
      '. poorer().a is gone',
      '. poorer().b was string, and is undefined',
      '. poorer().c.d was number, and is string',
      '. Kept.hidden is gone',
    ]),
  );
  const grown = now.replace('private hidden', 'hidden(): void');
  expect(declarationBreaks(declared(was), declared(grown)).join()).not.toMatch(/grown|Kept/);
});
