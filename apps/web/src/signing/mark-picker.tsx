import type { Mark } from '@freesign/client';
import type { Picture } from '@freesign/pdf';
import { useRef, type PointerEvent, type ReactNode } from 'react';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { Strokes, type Drawing } from './stamp-preview.tsx';

const KINDS = { typed: 'Type', drawn: 'Draw', image: 'Image' } as const;
const MAX_SIDE = 1200;

interface Props {
  kind: Mark['kind'];
  mark: Mark | undefined;
  /** The mark is undefined until something is drawn or chosen. */
  onChange: (kind: Mark['kind'], mark?: Mark) => void;
}

/**
 * The browser decodes it, so any format that the device knows works, and a photo comes out upright.
 */
async function pictureOf(file: File): Promise<Picture> {
  const image = await createImageBitmap(file).catch(() =>
    Promise.reject(new Error('This image cannot be read. Use a PNG or JPEG.')),
  );
  const scale = Math.min(1, MAX_SIDE / Math.max(image.width, image.height));
  const width = Math.ceil(image.width * scale);
  const height = Math.ceil(image.height * scale);
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot read images. Type or draw your signature.');
  context.drawImage(image, 0, 0, width, height);
  return { width, height, rgba: new Uint8Array(context.getImageData(0, 0, width, height).data) };
}

/** Lets the signer type, draw or choose the mark that shows as their signature. */
export function MarkPicker({ kind, mark, onChange }: Props): ReactNode {
  const { run, problem } = useAction();
  const takeImage = (file: File | undefined): void => {
    if (file) run(async () => onChange('image', { kind: 'image', picture: await pictureOf(file) }));
  };
  return (
    <fieldset className="stack tight">
      <legend>Signature</legend>
      <div className="segments">
        {Object.entries(KINDS).map(([value, label]) => (
          <label key={value}>
            <input
              type="radio"
              name="mark"
              checked={kind === value}
              onChange={() => onChange(value as Mark['kind'])}
              data-testid={`mark-${value}`}
            />
            {label}
          </label>
        ))}
      </div>
      {kind === 'drawn' && (
        <DrawingPad
          strokes={mark?.kind === 'drawn' ? mark.strokes : []}
          onChange={(strokes) => onChange(kind, strokes.length ? { kind, strokes } : undefined)}
        />
      )}
      {kind === 'image' && (
        <>
          <input
            type="file"
            accept="image/*"
            aria-label="An image of your signature"
            onChange={({ target }) => takeImage(target.files?.[0])}
            data-testid="signature-image-input"
          />
          <Problem>{problem}</Problem>
        </>
      )}
    </fieldset>
  );
}

function DrawingPad({
  strokes,
  onChange,
}: {
  strokes: Drawing;
  onChange: (strokes: Drawing) => void;
}): ReactNode {
  // Pointer events can come faster than renders, so the stroke under way is not read from the
  // props.
  const current = useRef<{ before: Drawing; points: Drawing[number] }>(undefined);
  const extend = ({ currentTarget, clientX, clientY }: PointerEvent): void => {
    if (!current.current) return;
    const { left, top, width } = currentTarget.getBoundingClientRect();
    current.current.points.push([
      ((clientX - left) * 300) / width,
      ((clientY - top) * 300) / width,
    ]);
    onChange([...current.current.before, [...current.current.points]]);
  };
  const begin = (event: PointerEvent): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    current.current = { before: strokes, points: [] };
    extend(event);
  };
  return (
    <>
      <svg
        className="pad"
        viewBox="0 0 300 100"
        role="img"
        aria-label="Draw your signature here"
        onPointerDown={begin}
        onPointerMove={extend}
        onLostPointerCapture={() => {
          current.current = undefined;
        }}
        data-testid="drawing-pad"
      >
        <Strokes strokes={strokes} />
      </svg>
      <div className="row apart">
        <span className="hint">Use a finger, a pen or the mouse.</span>
        <button type="button" className="quiet" onClick={() => onChange([])}>
          Clear
        </button>
      </div>
    </>
  );
}
