import { isolate } from '@freesign/messages';
import type { ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { download } from '../components/download.ts';
import { Problem } from '../components/notice.tsx';
import { useAction } from '../components/use-action.ts';
import { useAnswer } from '../components/use-answer.ts';
import { shownRole } from './draft.ts';
import { openBulk } from './open-bulk.ts';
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
  const t = useTranslations('templates');
  const format = useFormatter();
  const composing = useTranslations('composing');
  const { name, roles } = props.saved;
  const file = templateFile(props.saved);
  const { run, problem } = useAction();
  return (
    <li className="row apart" data-testid="template">
      <span className="file-name-in-text">
        <strong>
          <bdi>{name}</bdi>
        </strong>{' '}
        <bdi className="hint">
          {format.list(
            roles.map((role) => shownRole(role, composing)),
            { type: 'unit' },
          )}
        </bdi>
      </span>
      <span className="row" role="group" aria-label={name}>
        <button type="button" onClick={() => props.onUse(file)} data-testid="use-template-button">
          {t('use')}
        </button>
        <button
          type="button"
          onClick={() => run(() => openBulk(file))}
          data-testid="send-to-many-button"
        >
          {t('sendToMany')}
        </button>
        <button
          type="button"
          className="quiet"
          onClick={() => download(file.name, file.type, file)}
          data-testid="download-template-button"
        >
          {t('download')}
        </button>
        <button
          type="button"
          className="quiet"
          onClick={props.onRemove}
          data-testid="remove-template-button"
        >
          {t('remove')}
        </button>
      </span>
      <Problem>{problem}</Problem>
    </li>
  );
}

/** The templates that this browser keeps. Nothing where there are none. */
export function TemplateList({ onUse }: Props): ReactNode {
  const t = useTranslations('templates');
  const { value: templates = [], reload } = useAnswer(listTemplates);
  const remove = ({ name }: SavedTemplate): void => {
    if (confirm(t('removeQuestion', { name: isolate(name) })))
      void forgetTemplate(name).then(reload);
  };
  if (templates.length === 0) return null;
  return (
    <section className="card stack tight" aria-label={t('list')}>
      <h2>{t('heading')}</h2>
      <ul className="templates">
        {templates.map((saved) => (
          <Row key={saved.name} saved={saved} onUse={onUse} onRemove={() => remove(saved)} />
        ))}
      </ul>
    </section>
  );
}
