// Words that the page and the command share.
import type { SignatureReport } from './report.ts';

export const CHECK_TITLES: Record<keyof SignatureReport['checks'], string> = {
  cms: 'Signature',
  chain: 'Certificate',
  timestamp: 'Timestamp',
  ots: 'OpenTimestamps',
  evidence: 'Evidence',
  receipt: 'Receipt',
};

export const BUNDLE_TITLES = {
  file: 'File',
  receipt: 'Receipt',
  log: 'Transparency log',
  audit: 'Audit chain',
};

export function signerOf({
  kind,
  signer_name,
  signer_email,
  sealed_for,
  field,
  trusted,
  certifies,
}: SignatureReport): string {
  if (!signer_name) return `The ${kind} in the field “${field}”`;
  const verb =
    kind === 'timestamp'
      ? 'Timestamped'
      : sealed_for
        ? 'Sealed'
        : certifies
          ? 'Certified'
          : 'Signed';
  return `${verb} ${trusted ? 'by' : 'in the name of'} “${signer_name}”${signer_email ? ` <${signer_email}>` : ''}${sealed_for ? ` for “${sealed_for}”` : ''}`;
}
