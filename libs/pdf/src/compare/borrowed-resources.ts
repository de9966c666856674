// What an appearance does not find in its own resources, viewers look for in the form's. So even
// a resource that is only added or removed there can change how an untouched field is drawn.
import { FreeSignError, toLatin1 } from '@freesign/crypto';
import { Stream, type Dict } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import type { Comparison } from './comparison.ts';
import type { Snapshot } from './snapshot.ts';

type Resource = [kind: string, name: string];

/** These stand in for the device's colours without being named, so black can become white. */
const DEFAULT_COLOURS = /^Default(Gray|RGB|CMYK)$/;
const NAME = /(?<=\/)[^\s\0()<>[\]{}/%]+/g;

/** Whether the form gained or lost a resource by which an appearance that stays is drawn. */
export async function hasOtherBorrowedResources(comparison: Comparison): Promise<boolean> {
  const { before, after, sameness, isFirstSigning } = comparison;
  const [old, now] = [await resourcesOf(before), await resourcesOf(after)];
  const differing = [...old, ...now]
    .filter(([key]) => old.has(key) !== now.has(key))
    .map(([, resource]) => resource);
  if (differing.some(([, name]) => DEFAULT_COLOURS.test(name))) return true;
  if (differing.length === 0 || isFirstSigning) return false;
  const kindsByName = new Map<string, string[]>();
  for (const [kind, name] of differing) {
    const kinds = kindsByName.get(name) ?? [];
    kinds.push(kind);
    kindsByName.set(name, kinds);
  }
  for await (const look of keptLooks(comparison)) {
    const content = await contentOf(after.file, look);
    sameness.spendOnBytes(content.length);
    const own = await after.file.dict(look.dict.get('Resources'));
    for (const name of new Set(content.match(NAME)?.map(unescaped))) {
      for (const kind of kindsByName.get(name) ?? []) {
        if (!(await after.file.dict(own?.get(kind)))?.has(name)) return true;
      }
    }
  }
  return false;
}

async function resourcesOf({ file, form }: Snapshot): Promise<Map<string, Resource>> {
  const found = new Map<string, Resource>();
  for (const [kind, value] of (await file.dict(form?.get('DR')))?.entries ?? []) {
    const named = await file.dict(value);
    for (const name of named?.keys() ?? []) {
      if (named?.has(name)) found.set(JSON.stringify([kind, name]), [kind, name]);
    }
  }
  return found;
}

/** The rule for fields judges an appearance that is new. */
async function* keptLooks({ before, after, sameness }: Comparison): AsyncGenerator<Stream> {
  for (const { widgets } of before.fields.values()) {
    for (const { ref, dict } of widgets) {
      const now = await after.file.dict(ref);
      if (now && (await sameness.same(dict.get('AP'), now.get('AP'), true)))
        yield* normalLooks(after.file, now);
    }
  }
}

/** A widget's appearance, or one for each of its states. */
export async function* normalLooks(file: PdfFile, widget: Dict): AsyncGenerator<Stream> {
  const normal = (await file.dict(widget.get('AP')))?.get('N');
  for (const state of (await file.dict(normal))?.entries.values() ?? [normal]) {
    const look = await file.resolve(state);
    if (look instanceof Stream) yield look;
  }
}

/** An appearance that was signed in a form we cannot decode is no reason for an alarm. */
async function contentOf(file: PdfFile, look: Stream): Promise<string> {
  try {
    return toLatin1(await file.decoded(look));
  } catch (error) {
    if (error instanceof FreeSignError && error.code.startsWith('pdf_')) return '';
    throw error;
  }
}

function unescaped(name: string): string {
  return name.replace(/#([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}
