import { Api, type Sent } from '@freesign/client';
import { languageOf } from '@freesign/messages';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';

/** A list of a thousand people makes thousands of requests, which a page cannot keep drawing. */
const MOST_LISTED = 300;
const PIECES = /\/pieces\/[^/]+$/;

/** A file goes up in hundreds of pieces, which share one line. */
function withPiece(sent: Sent[], piece: { path: string; bytes: number }): Sent[] {
  const path = piece.path.replace(PIECES, '/pieces/…');
  const line = sent.find((each) => each.path === path);
  if (!line) return [...sent, { method: 'POST', path, body: '', bytes: piece.bytes }];
  return sent.with(sent.indexOf(line), { ...line, bytes: line.bytes + piece.bytes });
}

function Body({ path, body }: Pick<Sent, 'path' | 'body'>): ReactNode {
  const t = useTranslations('components.traffic');
  if (PIECES.test(path)) return <p>{t('encryptedFile')}</p>;
  return body ? <pre>{JSON.stringify(JSON.parse(body), null, 2)}</pre> : <p>{t('noBody')}</p>;
}

/** The page's only way to the API, and all that has gone through it. */
export function useApi(): { api: Api; sent: Sent[] } {
  const [sent, setSent] = useState<Sent[]>([]);
  const api = useMemo(() => {
    // While the server renders the page there is no location, and nothing is called.
    const origin = typeof location === 'undefined' ? 'http://localhost' : location.origin;
    return new Api(origin, {
      // Read at each call, since the menu changes it while the page stays.
      language: () => languageOf(document.documentElement.lang),
      onSend: (request) => setSent((earlier) => [...earlier, request]),
      onUpload: (piece) => setSent((earlier) => withPiece(earlier, piece)),
    });
  }, []);
  return { api, sent };
}

function useFetchedFiles(): string[] {
  const [paths, setPaths] = useState<string[]>([]);
  useEffect(() => {
    const observer = new PerformanceObserver((list) => {
      const fetched = list.getEntries().map(({ name }) => name.replace(location.origin, ''));
      setPaths((earlier) => [
        ...new Set([...earlier, ...fetched.filter((path) => !path.startsWith('/api/'))]),
      ]);
    });
    observer.observe({ type: 'resource', buffered: true });
    return () => observer.disconnect();
  }, []);
  return paths;
}

/** Lists every request that left this browser. */
export function TrafficPanel({ sent }: { sent: Sent[] }): ReactNode {
  const t = useTranslations('components.traffic');
  const files = useFetchedFiles();
  const total = sent.reduce((sum, { bytes }) => sum + bytes, 0);
  // A request without a body still tells what it asks for, such as a file's hash.
  const inAddresses = sent.reduce((sum, { path }) => sum + path.length, 0);
  const counts = { count: sent.length, inBodies: total, inAddresses };
  return (
    <details className="traffic" data-testid="traffic-panel">
      <summary>{t('heading')}</summary>
      <div className="card stack tight">
        <p>{t(total ? 'summary' : 'summaryWithoutBodies', counts)}</p>
        <p className="hint">{t('headers')}</p>
        {sent.length > MOST_LISTED && (
          <p className="hint">{t('onlyFirst', { count: MOST_LISTED })}</p>
        )}
        {sent.slice(0, MOST_LISTED).map(({ method, path, body, bytes }, i) => (
          <details key={i}>
            <summary>
              <code>
                {PIECES.test(path) ? 'PUT' : method} {path}
              </code>{' '}
              · {t('bytes', { count: path.length + bytes })}
            </summary>
            <Body {...{ path, body }} />
          </details>
        ))}
        <details>
          <summary>
            {t('ownFiles', { count: files.length })} · {t('bytes', { count: 0 })}
          </summary>
          <pre>{files.join('\n')}</pre>
        </details>
      </div>
    </details>
  );
}
