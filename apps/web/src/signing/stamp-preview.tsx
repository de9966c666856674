import type { Intent, Mark } from '@freesign/client';
import type { Picture } from '@freesign/pdf';
import { useEffect, useRef, type ReactNode } from 'react';

/** How the signature will look on the page. */
export function StampPreview({ intent: { name, email, mark } }: { intent: Intent }): ReactNode {
  return (
    <div className="stamp" aria-hidden>
      <MarkPreview name={name || 'Your name'} mark={mark} />
      <div className="captions">
        <bdi>{name || '\u00a0'}</bdi>
        <br />
        {email}
        <br />
        Date and time
      </div>
      <div className="qr" />
    </div>
  );
}

function MarkPreview({ name, mark }: { name: string; mark: Mark | undefined }): ReactNode {
  if (mark?.kind === 'image') return <PicturePreview picture={mark.picture} />;
  if (mark?.kind !== 'drawn')
    return (
      <bdi
        className="mark"
        style={{ fontSize: `min(38cqh, ${140 / name.length}cqw)`, justifySelf: 'start' }}
      >
        {name}
      </bdi>
    );
  const points = mark.strokes.flat();
  const xs = points.map(([x]) => x);
  const ys = points.map(([, y]) => y);
  const left = Math.min(...xs) - 2;
  const top = Math.min(...ys) - 2;
  return (
    <svg
      className="mark"
      height="100%"
      viewBox={`${left} ${top} ${Math.max(...xs) - left + 2} ${Math.max(...ys) - top + 2}`}
      preserveAspectRatio="xMinYMid"
    >
      <Strokes strokes={mark.strokes} />
    </svg>
  );
}

export type Drawing = Extract<Mark, { kind: 'drawn' }>['strokes'];

export function Strokes({ strokes }: { strokes: Drawing }): ReactNode {
  const path = strokes.map((points) => `M${points[0]?.join()}L${points.join(' ')}`).join('');
  return (
    <path
      d={path}
      fill="none"
      stroke="#122973"
      strokeWidth={2.5}
      strokeLinecap="round"
      strokeLinejoin="round"
    />
  );
}

function PicturePreview({ picture: { width, height, rgba } }: { picture: Picture }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(
    () =>
      canvas.current
        ?.getContext('2d')
        ?.putImageData(new ImageData(new Uint8ClampedArray(rgba), width), 0, 0),
    [rgba, width],
  );
  return <canvas ref={canvas} className="mark" width={width} height={height} />;
}
