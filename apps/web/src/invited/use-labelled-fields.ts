import type { FormField } from '@freesign/client';
import { DEFAULT_LABELS } from '@freesign/pdf';
import { useMemo } from 'react';
import { useTranslations } from 'use-intl';

/** A prepared file stores default labels in English, so that each reader can get their own. */
export function useLabelledFields(fields: FormField[]): FormField[] {
  const t = useTranslations('invited');
  return useMemo(
    () =>
      fields.map((field) => {
        const { requestType: type, label } = field;
        const isDefault = type !== undefined && label === DEFAULT_LABELS[type];
        return isDefault ? { ...field, label: t(`defaultLabels.${type}`) } : field;
      }),
    [fields, t],
  );
}
