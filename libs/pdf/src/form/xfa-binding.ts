// Which element of an XFA form's data each of its fields shows. Only binding by name is followed.
import type { Element } from '@xmldom/xmldom';

/** A field of the template. */
export interface XfaField {
  /** The element that holds its value. Undefined where the data does not, or we cannot tell. */
  data: (() => Element) | undefined;
  /** Whether it is known to show nothing of the data. */
  isUnbound: boolean;
  /** What a checkbox stores when it is on and when it is off. */
  items: string[];
}

const CONTAINERS = ['subform', 'subformSet', 'area', 'pageSet', 'pageArea'];
const FIELDS = ['field', 'exclGroup'];

/** The child elements, or those of one name. */
export function childrenOf(element: Element, name?: string): Element[] {
  const elements = [...element.childNodes].filter((node) => node.nodeType === 1) as Element[];
  return name === undefined ? elements : elements.filter(({ localName }) => localName === name);
}

/** A group of the data, whose children of one name go to the template's nodes in order. */
class Scope {
  private readonly taken = new Map<string, number>();

  constructor(private readonly element: () => Element) {}

  /** The element is made, with those before it, only when it is asked for. */
  at(name: string, index: number): () => Element {
    return () => {
      const parent = this.element();
      for (;;) {
        const found = childrenOf(parent, name)[index];
        if (found) return found;
        const made = parent.ownerDocument?.createElement(name);
        if (made?.localName !== name) throw new RangeError(`"${name}" cannot name an element.`);
        parent.appendChild(made);
      }
    };
  }

  next(name: string): () => Element {
    const index = this.taken.get(name) ?? 0;
    this.taken.set(name, index + 1);
    return this.at(name, index);
  }
}

/** The template's fields by the names that the PDF's own fields have, such as `a[0].b[1]`. */
export function bindFields(template: Element, record: Element): Map<string, XfaField> {
  const fields = new Map<string, XfaField>();
  const visit = (parent: Element, path: string, scope: Scope | undefined): void => {
    const counts = new Map<string, number>();
    for (const node of childrenOf(parent)) {
      const kind = node.localName ?? '';
      if (!CONTAINERS.includes(kind) && !FIELDS.includes(kind)) continue;
      const name = node.getAttribute('name');
      const step = name || `#${kind}`;
      const index = counts.get(step) ?? 0;
      counts.set(step, index + 1);
      const own = `${path}${step}[${index}]`;
      const match = childrenOf(node, 'bind')[0]?.getAttribute('match') || 'once';
      if (FIELDS.includes(kind)) {
        const data = name && match === 'once' ? scope?.next(name) : undefined;
        const [list] = childrenOf(node, 'items');
        const items = list ? childrenOf(list).map(({ textContent }) => textContent ?? '') : [];
        fields.set(own, { data, items, isUnbound: match === 'none' });
      } else if (parent === template) {
        visit(node, `${own}.`, new Scope(() => record));
      } else if (kind === 'pageSet' || match === 'dataRef') {
        visit(node, `${own}.`, undefined);
      } else {
        const isGroup = kind === 'subform' && name && match !== 'none';
        visit(node, `${own}.`, isGroup && scope ? new Scope(scope.next(name)) : scope);
      }
    }
  };
  visit(template, '', undefined);
  return fields;
}
