'use client';
import { ApiError, type Api, relationToRecord, standingOfRequest } from '@freesign/client';
import type { CodeAnswer } from '@freesign/evidence';
import { proxy } from 'comlink';
import { useEffect, useRef, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { FileChooser } from '../components/file-chooser.tsx';
import { Problem } from '../components/notice.tsx';
import { TrafficPanel, useApi } from '../components/traffic.tsx';
import { useAnswer } from '../components/use-answer.ts';
import { useFileTask } from '../components/use-file-task.ts';
import { trustedListsLoader } from '../worker/trusted-lists.ts';
import type { Extras } from '../worker/verify.ts';
import { CodeComparison, CodeRecord, ErasedRecord } from './code-record.tsx';
import { fetchPageTrust } from './page-trust.ts';
import { ReportView } from './report-view.tsx';

interface LookUp {
  record?: CodeAnswer;
  erasedAt?: string;
}

/** An erased record is an answer, and no error: it casts no doubt on the file. */
async function lookUp(api: Api, code: string | undefined): Promise<LookUp> {
  if (!code) return {};
  try {
    return { record: await api.call<CodeAnswer>('GET', `/api/verify/${encodeURIComponent(code)}`) };
  } catch (error) {
    const erasedAt = error instanceof ApiError ? error.answer.erased_at : undefined;
    if (typeof erasedAt !== 'string') throw error;
    return { erasedAt };
  }
}

function headingOf({ record, erasedAt }: LookUp): 'erased' | 'code' | 'plain' {
  if (erasedAt) return 'erased';
  return record ? 'code' : 'plain';
}

export function VerifyingPage({ code }: { code?: string }): ReactNode {
  const t = useTranslations('verifying');
  const { api, sent } = useApi();
  const { value: found = {}, problem } = useAnswer(() => lookUp(api, code));
  const { record, erasedAt } = found;
  const trustFiles = useRef<Promise<Uint8Array[]>>(undefined);
  const ownTrust = (): Promise<Uint8Array[]> => {
    trustFiles.current ??= fetchPageTrust(api);
    return trustFiles.current;
  };
  useEffect(() => {
    void ownTrust();
  }, []);

  const task = useFileTask(
    async (work, { file, password }, onProgress) => {
      const verify = (extras: Extras): ReturnType<typeof work.verify> =>
        work.verify(file, password, extras, onProgress, proxy(trustedListsLoader(api)));
      const renew = (extras: Extras): ReturnType<typeof work.renew> =>
        work.renew(
          file,
          password,
          extras,
          proxy(api.bytes.bind(api)),
          proxy(trustedListsLoader(api)),
        );
      const extras = { trustFiles: await ownTrust() };
      return { verify, renew, extras, report: await verify(extras) };
    },
    { showsPages: false },
  );

  const { state } = task;
  const relation =
    record && state.step === 'done' ? relationToRecord(record, state.result.report) : undefined;
  return (
    <>
      {state.step === 'done' ? (
        <ReportView
          api={api}
          chosen={state}
          first={state.result}
          verify={state.result.verify}
          renew={state.result.renew}
          onReset={task.reset}
          relation={relation}
          standing={record && relation === 'same' ? standingOfRequest(record) : undefined}
        >
          {relation && (
            <CodeComparison
              relation={relation}
              isRenewed={state.result.report.sha256 !== record?.final_pdf_sha256}
            />
          )}
          {erasedAt && <ErasedRecord erasedAt={erasedAt} />}
        </ReportView>
      ) : (
        <div className="narrow stack">
          <h1>{t(`heading.${headingOf(found)}`)}</h1>
          <Problem>{problem}</Problem>
          {record && <CodeRecord record={record} />}
          {erasedAt && <ErasedRecord erasedAt={erasedAt} />}
          <p className="lead">{t(record ? 'leadWithCode' : 'lead')}</p>
          <FileChooser task={task} label={t('choose')} />
        </div>
      )}
      <TrafficPanel sent={sent} />
    </>
  );
}
