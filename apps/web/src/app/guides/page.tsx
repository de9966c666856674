import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Article } from '../../manual/article.tsx';
import { ENTRIES } from '../../manual/pages.ts';

export const metadata: Metadata = { title: 'Guides' };

export default function Page(): ReactNode {
  return (
    <Article>
      <h1>Guides</h1>
      <ul className="plain stack">
        {ENTRIES.map(({ path, title, summary }) => (
          <li key={path} className="card">
            <a href={path}>
              <strong>{title}</strong>
            </a>
            <p className="hint">{summary}</p>
          </li>
        ))}
      </ul>
      <p>
        For AI agents: <a href="/llms.txt">llms.txt</a> and the{' '}
        <a href="/free-sign-agent/SKILL.md">agent skill</a>.
      </p>
    </Article>
  );
}
