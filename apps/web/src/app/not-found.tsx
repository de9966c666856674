import type { ReactNode } from 'react';

export default function NotFound(): ReactNode {
  return (
    <div className="narrow stack">
      <h1>There is no such page</h1>
      <p>
        If you followed a link from a mail, check that you copied the whole of it. Or{' '}
        <a href="/">sign a PDF</a>.
      </p>
    </div>
  );
}
