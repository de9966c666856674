import type { Form } from '@freesign/pdf';
import { useMemo } from 'react';
import { useTranslations } from 'use-intl';
import { readableName } from './readable-name.ts';

/** A field that has no label but its name gets that name as words, or else a number. */
export function useReadableForm(form: Form): Form {
  const t = useTranslations('filling.field');
  return useMemo(() => {
    const fields = form.fields.map((field, index) => {
      if (field.label !== field.name) return field;
      return { ...field, label: readableName(field.name) ?? t('unnamed', { number: index + 1 }) };
    });
    return { ...form, fields };
  }, [form, t]);
}
