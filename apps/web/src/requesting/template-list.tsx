import type { ReactNode } from 'react';
import { openBulk } from '../bulk/open-bulk.ts';
import { download } from '../components/download.ts';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';
import {
  forgetTemplate,
  listTemplates,
  templateFile,
  type SavedTemplate,
} from './saved-templates.ts';

interface Props {
  onUse: (file: File) => void;
}

function Row(props: Props & { saved: SavedTemplate; onRemove: () => void }): ReactNode {
  const { name, roles } = props.saved;
  const file = templateFile(props.saved);
  const { run, problem } = useAction();
  return (
    <li className="row apart" data-testid="template">
      <span className="file-name-in-text">
        <strong>
          <bdi>{name}</bdi>
        </strong>{' '}
        <bdi className="hint">{roles.join(', ')}</bdi>
      </span>
      <span className="row" role="group" aria-label={name}>
        <button type="button" onClick={() => props.onUse(file)} data-testid="use-template-button">
          Use
        </button>
        <button
          type="button"
          onClick={() => run(() => openBulk(file))}
          data-testid="send-to-many-button"
        >
          Send to many
        </button>
        <button
          type="button"
          className="quiet"
          onClick={() => download(file.name, file.type, file)}
          data-testid="download-template-button"
        >
          Download
        </button>
        <button
          type="button"
          className="quiet"
          onClick={props.onRemove}
          data-testid="remove-template-button"
        >
          Remove
        </button>
      </span>
      <Problem>{problem}</Problem>
    </li>
  );
}

/** The templates that this browser keeps. Nothing where there are none. */
export function TemplateList({ onUse }: Props): ReactNode {
  const { value: templates = [], reload } = useAnswer(listTemplates);
  const remove = ({ name }: SavedTemplate): void => {
    if (confirm(`Remove “${name}” from this browser? Only a file that you downloaded remains.`))
      void forgetTemplate(name).then(reload);
  };
  if (templates.length === 0) return null;
  return (
    <section className="card stack tight" aria-label="Templates">
      <h2>Templates on this device</h2>
      <ul className="templates">
        {templates.map((saved) => (
          <Row key={saved.name} saved={saved} onUse={onUse} onRemove={() => remove(saved)} />
        ))}
      </ul>
    </section>
  );
}
