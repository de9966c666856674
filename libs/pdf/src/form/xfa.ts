// A static XFA form holds its values twice. Acrobat shows those of the XFA data, and other viewers
// those of the PDF's fields, so the two must agree in a signed file.
import { utf8 } from '@freesign/crypto';
import type { Element } from '@xmldom/xmldom';
import { deflated } from '../syntax/filters.ts';
import { Dict, Ref, type PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import type { Revision } from '../syntax/revision.ts';
import type { Control } from './controls.ts';
import { isEmptyContent } from './field-content.ts';
import type { FieldContent } from './form.ts';
import { bindFields, childrenOf, type XfaField } from './xfa-binding.ts';

/** Writes the fields' values into the XFA data. Where that cannot be done, removes the XFA form. */
export async function reconcileXfa(
  revision: Revision,
  controls: readonly Control[],
  entered: ReadonlyMap<string, FieldContent>,
): Promise<void> {
  const valued = controls.filter(({ field }) => field.type !== 'signature');
  const values = valued.map(({ field }) => ({
    name: field.name,
    content: entered.get(field.name) ?? field.value,
    isEntered: entered.has(field.name),
  }));
  if (await writeData(revision, values)) return;
  await revision.edit(revision.root, ['AcroForm'], (form) =>
    form instanceof Dict ? form.with({ XFA: undefined }) : form,
  );
  // Adobe Reader would report that its usage rights are broken.
  await revision.update(revision.root, { Perms: undefined });
}

interface Value {
  name: string;
  content: FieldContent;
  isEntered: boolean;
}

/** False where the XFA form might still show another value than one of these. */
async function writeData(revision: Revision, values: Value[]): Promise<boolean> {
  const { file } = revision;
  const holdsAnything = ({ content, isEntered }: Value): boolean =>
    isEntered || !isEmptyContent(content);
  const ref = await packet(file, 'datasets');
  const datasets = await parse(file, ref);
  const template = await parse(file, await packet(file, 'template'));
  const [data] = datasets ? childrenOf(datasets, 'data') : [];
  const [record] = data ? childrenOf(data) : [];
  // An unticked box stores a zero.
  const holdsData = (element: Element): boolean => /[^\s0]/.test(element.textContent ?? '');
  const isBlank = !values.some(holdsAnything) && Boolean(datasets) && !(data && holdsData(data));
  if (!(ref instanceof Ref) || !datasets || !template || !record) return isBlank;
  const hadData = holdsData(record);

  let hasChanged = false;
  try {
    const bound = bindFields(template, record);
    for (const value of values) {
      const field = bound.get(value.name);
      const text = field && storedText(field, value.content);
      if (!field?.data || text === undefined) {
        if (holdsAnything(value) || (hadData && !field?.isUnbound)) return false;
        continue;
      }
      const element = field.data();
      const stored = (element.textContent ?? '').replace(/\r\n?/g, '\n');
      if (stored === text || (!stored && isEmptyContent(value.content))) continue;
      element.textContent = text;
      for (const name of ['xfa:contentType', 'xsi:nil']) element.removeAttribute(name);
      hasChanged = true;
    }
  } catch {
    // The template nests without end, or has a name that XML does not allow.
    return isBlank;
  }
  if (!hasChanged) return true;
  const { XMLSerializer } = await import('@xmldom/xmldom');
  revision.set(ref, deflated(utf8(new XMLSerializer().serializeToString(datasets))));
  return true;
}

/** Undefined for what one element cannot hold. */
function storedText({ items }: XfaField, content: FieldContent): string | undefined {
  if (typeof content === 'boolean') return content ? (items[0] ?? '1') : (items[1] ?? '');
  const [text = '', second] = [content].flat();
  return second === undefined && !/[^\P{Cc}\t\n]/u.test(text) ? text : undefined;
}

/** The array alternates the names of packets with their streams. */
async function packet(file: PdfFile, name: string): Promise<PdfValue> {
  const form = await file.dict((await file.catalog()).get('AcroForm'));
  const items = await file.array(form?.get('XFA'));
  for (let i = 0; i < items.length; i += 2) {
    if ((await file.text(items[i])) === name) return items[i + 1] ?? null;
  }
  return null;
}

/** Undefined for a packet that is missing, or no well-formed UTF-8 XML. */
async function parse(file: PdfFile, value: PdfValue): Promise<Element | undefined> {
  const stream = await file.stream(value);
  if (!stream) return undefined;
  const { DOMParser, onErrorStopParsing } = await import('@xmldom/xmldom');
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(await file.decoded(stream));
    const parser = new DOMParser({ onError: onErrorStopParsing });
    return parser.parseFromString(text.trim(), 'text/xml').documentElement ?? undefined;
  } catch {
    return undefined;
  }
}
