import type { Mark } from '@freesign/client';
import type { Translator } from '@freesign/messages';
import type { Picture } from '@freesign/pdf';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { TranslatedError } from '../language/error-text.ts';
import { DrawingPad } from './drawing-pad.tsx';
import { rememberedMark, rememberMark } from './remembered-mark.ts';

const KINDS = ['typed', 'drawn', 'image'] as const;
const MAX_SIDE = 1200;

interface Props {
  name: string;
  kind: Mark['kind'];
  mark: Mark | undefined;
  /** The mark is undefined until something is drawn or chosen. */
  onChange: (kind: Mark['kind'], mark?: Mark) => void;
}

/**
 * The browser decodes it, so any format that the device knows works, and a photo comes out upright.
 */
async function pictureOf(file: File, t: Translator<'signerForm.mark'>): Promise<Picture> {
  const image = await createImageBitmap(file).catch(() =>
    Promise.reject(new TranslatedError('unreadable_image', t('unreadableImage'))),
  );
  const scale = Math.min(1, MAX_SIDE / Math.max(image.width, image.height));
  const width = Math.ceil(image.width * scale);
  const height = Math.ceil(image.height * scale);
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d');
  if (!context) throw new TranslatedError('unreadable_image', t('noImages'));
  context.drawImage(image, 0, 0, width, height);
  return { width, height, rgba: new Uint8Array(context.getImageData(0, 0, width, height).data) };
}

function ChosenImage({ picture: { width, height, rgba } }: { picture: Picture }): ReactNode {
  const t = useTranslations('signerForm.mark');
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const pixels = new ImageData(new Uint8ClampedArray(rgba), width);
    canvas.current?.getContext('2d')?.putImageData(pixels, 0, 0);
  }, [rgba, width]);
  return (
    <canvas
      ref={canvas}
      className="chosen-image"
      width={width}
      height={height}
      role="img"
      aria-label={t('chosenImage')}
      data-testid="chosen-image"
    />
  );
}

/** Lets the signer type, draw or choose the mark that shows as their signature. */
export function MarkPicker({ name, kind, mark, onChange }: Props): ReactNode {
  const t = useTranslations('signerForm.mark');
  const filling = useTranslations('filling');
  const { run, problem } = useAction();
  const [isRemembered, setRemembered] = useState(false);
  useEffect(() => {
    void rememberedMark().then((kept) => setRemembered(kept !== undefined));
  }, []);
  const take = (made: Mark | undefined): void => {
    onChange(kind, made);
    if (isRemembered) void rememberMark(made);
  };
  const chooseKind = async (next: Mark['kind']): Promise<void> => {
    onChange(next);
    const kept = await rememberedMark();
    if (kept?.kind === next) onChange(next, kept);
  };
  const takeImage = (file: File | undefined): void => {
    if (file) run(async () => take({ kind: 'image', picture: await pictureOf(file, t) }));
  };
  return (
    <fieldset className="stack tight">
      <legend>{t('legend')}</legend>
      <div className="segments">
        {KINDS.map((value) => (
          <label key={value}>
            <input
              type="radio"
              name="mark"
              checked={kind === value}
              onChange={() => void chooseKind(value)}
              data-testid={`mark-${value}`}
            />
            {t(`kinds.${value}`)}
          </label>
        ))}
      </div>
      {kind === 'typed' && (
        <p className="typed-mark" dir="auto" aria-hidden>
          {name.trim() || filling('yourName')}
        </p>
      )}
      {kind === 'drawn' && (
        <DrawingPad
          strokes={mark?.kind === 'drawn' ? mark.strokes : []}
          onChange={(strokes) => take(strokes.length ? { kind, strokes } : undefined)}
        />
      )}
      {kind === 'image' && (
        <>
          <input
            type="file"
            accept="image/*"
            aria-label={t('imageInput')}
            onChange={({ target }) => takeImage(target.files?.[0])}
            data-testid="signature-image-input"
          />
          {mark?.kind === 'image' && <ChosenImage picture={mark.picture} />}
          <Problem>{problem}</Problem>
        </>
      )}
      {kind !== 'typed' && (
        <label className="tick">
          <input
            type="checkbox"
            checked={isRemembered}
            onChange={({ target }) => {
              setRemembered(target.checked);
              void rememberMark(target.checked ? mark : undefined);
            }}
            data-testid="remember-mark-checkbox"
          />
          {t('remember')}
        </label>
      )}
    </fieldset>
  );
}
