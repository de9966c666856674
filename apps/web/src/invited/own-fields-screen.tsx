import {
  defaultValue,
  intentForPosition,
  signingDate,
  type FieldContent,
  type FormField,
  type Intent,
} from '@freesign/client';
import { useRef, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { DocumentView, type DocumentHandle } from '../document/document-view.tsx';
import { MovableBox } from '../document/movable-box.tsx';
import { Appearance } from '../filling/appearance.tsx';
import { FieldInputs } from '../filling/field-inputs.tsx';
import { fieldSteps, FieldStepper, type Step } from '../filling/field-stepper.tsx';
import { withValue } from '../filling/filling.ts';
import { errorsOf, faultOf, useFault } from '../filling/use-fault.ts';
import { useSigningLanguage } from '../filling/use-signing-language.ts';
import { choicesOf } from '../signing/saved-drafts.ts';
import { goToSignerForm } from '../signing/signer-form.tsx';
import { SigningScreen } from '../signing/signing-screen.tsx';
import type { SigningParts } from '../signing/signing.tsx';
import { needsBacking, useBacking } from '../signing/use-backing.ts';
import { useLabelledFields } from './use-labelled-fields.ts';

interface Props extends SigningParts {
  /** `opened.form` must have been read for this position. */
  position: number;
  maySignAtOnce?: boolean;
  barAction?: ReactNode;
  /** Shown above the document, above the signer's form, and below it. */
  notes?: ReactNode;
  lead?: ReactNode;
  aside?: ReactNode;
}

const SELF_FILLING = ['signature', 'initials', 'name', 'date'];
const fillsItself = ({ requestType }: FormField): boolean =>
  SELF_FILLING.includes(requestType ?? '');

/** The signing screen of a prepared file, where a signer fills in their own fields and no more. */
export function OwnFieldsScreen({ position, notes, ...props }: Props): ReactNode {
  const t = useTranslations('invited.fields');
  const { locale } = useSigningLanguage();
  const { api, opened, draft } = props;
  const { document, summary, form } = opened;
  const { filling, edit, signer } = draft;
  const view = useRef<DocumentHandle>(null);
  const [step, setStep] = useState<string>();
  const [fault, setFault] = useFault(filling);
  const fields = useLabelledFields(form.fields);
  const own = fields.filter((field) => field.position === position);
  const automatic = own.filter(fillsItself);
  const role = summary.request?.roles.find((each) => each.position === position);
  const signature = own.find(({ name }) => name === role?.signature);
  const placement = signature?.widgets[0];
  const pen = { api, document, signer: choicesOf(signer, useBacking(view, placement)) };
  const initials = signer.initials ?? String(defaultValue('initials', signer.name));
  const initialled = own.filter(({ requestType }) => requestType === 'initials');

  const change = (name: string, value: FieldContent): void =>
    edit((now) => withValue(now, name, value), `fill ${name}`);

  function showField(name: string): void {
    const widget = own.find((field) => field.name === name)?.widgets[0];
    if (name === step && widget) void view.current?.reveal(widget);
    setStep(name);
  }

  async function submit(proceed: (intent: Intent) => Promise<void>): Promise<void> {
    const fill = {
      ...filling.values,
      ...Object.fromEntries(initialled.map(({ name }) => [name, initials])),
    };
    const choices = choicesOf(signer, await needsBacking(view.current, placement));
    setFault(undefined);
    try {
      await proceed(intentForPosition(summary, position, { ...choices, fill }));
    } catch (error) {
      const found = faultOf(error, []);
      // A field that fills itself has no input at which to show the fault.
      const field = own.find(({ name }) => name === found?.field);
      if (!field || fillsItself(field)) throw error;
      setFault(found);
      showField(field.name);
    }
  }

  function previewOf(field: FormField, at: FormField['widgets'][number]): ReactNode {
    if (field.requestType === 'signature') {
      const kind = field === signature ? 'signature' : 'mark';
      return <Appearance pen={pen} item={{ kind, placement: at }} />;
    }
    if (field.requestType === 'initials')
      return <Appearance pen={pen} item={{ kind: 'initials', placement: at, text: initials }} />;
    const text = field.requestType === 'date' ? signingDate(api.now(), { locale }) : signer.name;
    return (
      <span className="self-filled" dir="auto">
        {text}
      </span>
    );
  }

  const overlay = (page: number): ReactNode => (
    <>
      <FieldInputs
        page={page}
        fields={fields}
        values={filling.values}
        errors={errorsOf(fault)}
        current={step}
        onFocus={setStep}
        onChange={change}
      />
      {automatic.flatMap((field) =>
        field.widgets.map(
          (widget, i) =>
            widget.page === page && (
              <MovableBox
                key={`${i} ${field.name}`}
                placement={widget}
                label={t('fillsItself', { label: field.label })}
                testId="field-box"
              >
                {previewOf(field, widget)}
              </MovableBox>
            ),
        ),
      )}
    </>
  );

  const steps: Step[] = fieldSteps(own, filling.values);
  if (signature && placement)
    steps.push({ id: signature.name, label: t('signHere'), placement, fillsItself: true });

  const inputs = initialled.length > 0 && (
    <label className="field">
      {t('initials')}
      <input
        value={initials}
        onChange={({ target }) => draft.changeSigner({ initials: target.value })}
        dir="auto"
        maxLength={12}
        required
        data-testid="initials-input"
      />
    </label>
  );
  return (
    <SigningScreen {...props} inputs={inputs} onSubmit={submit}>
      {notes}
      <DocumentView
        ref={view}
        file={opened.file}
        password={opened.password}
        pageCount={summary.pageCount}
        hiddenFields={automatic.map(({ name }) => name)}
        overlay={overlay}
      />
      <div className="step-bar">
        <FieldStepper
          steps={steps}
          current={step}
          onStep={setStep}
          view={view}
          values={filling.values}
          errors={errorsOf(fault)}
          onChange={change}
          onDone={goToSignerForm}
        />
        <button
          type="button"
          className="to-form"
          onClick={goToSignerForm}
          data-testid="finish-button"
        >
          {t('finish')}
        </button>
      </div>
    </SigningScreen>
  );
}
