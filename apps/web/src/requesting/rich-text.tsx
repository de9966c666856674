// What the tags of the sender's messages stand for.
import type { Formatter } from '@freesign/messages';
import type { ReactNode } from 'react';

type Tag = (content: ReactNode) => ReactNode;

export { bdi } from '../language/bdi.tsx';

export const ltr: Tag = (content) => <bdi dir="ltr">{content}</bdi>;

export const strong: Tag = (content) => <strong>{content}</strong>;

export function linkTo(href: string): Tag {
  return (content) => <a href={href}>{content}</a>;
}

/** Each name keeps its own direction, and the list has the page's. */
export function namesOf(people: readonly { name: string }[], format: Formatter): () => ReactNode {
  return () => format.list(people.map(({ name }, i) => <bdi key={i}>{name}</bdi>));
}
