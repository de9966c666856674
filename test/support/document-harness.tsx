// A page of nothing but the document view and its parts, which a test opens with `show`.
import { loadMessages, PAGE_TOPICS } from '@freesign/messages';
import { useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { IntlProvider } from 'use-intl';
import { DocumentView } from '../../apps/web/src/document/document-view.tsx';
import { MovableBox } from '../../apps/web/src/document/movable-box.tsx';
import { PdfPicture } from '../../apps/web/src/document/pdf-picture.tsx';
import { FieldInputs } from '../../apps/web/src/filling/field-inputs.tsx';
import { FieldStepper, fieldSteps } from '../../apps/web/src/filling/field-stepper.tsx';
import '../../apps/web/src/styles/base.css';
import '../../apps/web/src/styles/controls.css';
import '../../apps/web/src/styles/document.css';
import '../../apps/web/src/styles/fields.css';

const seen = (globalThis.seen = { taps: [], moves: [], values: {}, bytesRead: 0 });

class CountedBlob extends Blob {
  slice(start, end) {
    seen.bytesRead += end - start;
    return super.slice(start, end);
  }
}

function Harness({ file, fields = [], errors, box, picture, hiddenFields }) {
  const view = (globalThis.view = useRef(null));
  const [values, setValues] = useState({});
  const [current, setCurrent] = useState();
  const [placement, setPlacement] = useState(box);
  seen.values = values;
  const filling = {
    values,
    errors,
    current,
    onChange: (name, content) => setValues((now) => ({ ...now, [name]: content })),
  };
  const move = (to) => {
    seen.moves.push(to);
    setPlacement(to);
  };
  const overlay = (page) => (
    <>
      <FieldInputs {...filling} page={page} fields={fields} onFocus={setCurrent} />
      {placement?.page === page && (
        <MovableBox placement={placement} label="Box" onChange={move} onRemove={() => move()}>
          <PdfPicture bytes={picture} />
        </MovableBox>
      )}
    </>
  );
  return (
    <>
      <h1 className="unseen">Document</h1>
      <DocumentView
        {...{ file, overlay, hiddenFields }}
        ref={view}
        onPageTap={(...tap) => seen.taps.push(tap)}
      />
      <FieldStepper
        {...filling}
        view={view}
        steps={fieldSteps(fields, values)}
        onStep={setCurrent}
      />
    </>
  );
}

const bytesOf = async (path) => new Uint8Array(await (await fetch(path)).arrayBuffer());

globalThis.show = async ({ picture, ...props }) =>
  createRoot(globalThis.document.querySelector('main')).render(
    <IntlProvider locale="en" messages={await loadMessages('en', PAGE_TOPICS)}>
      <Harness
        {...props}
        file={new CountedBlob([await bytesOf('/harness/file')])}
        picture={picture && new Uint8Array(picture)}
      />
    </IntlProvider>,
  );
