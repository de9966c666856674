import { refuse } from '@freesign/domain';

export const STORE_ERRORS = ['files_off', 'files_unavailable'];

/** For the `@Operation` of a route that begins, keeps or opens an upload. */
export const BEGIN_ERRORS = [...STORE_ERRORS, 'files_full', 'file_too_large', 'quota_exceeded'];
export const KEEP_ERRORS = [
  ...STORE_ERRORS,
  'upload_not_found',
  'upload_incomplete',
  'part_missing',
];
export const OPEN_ERRORS = [...STORE_ERRORS, 'part_missing', 'part_damaged'];

export function refuseUnknownUpload(): never {
  refuse(
    'upload_not_found',
    "There is no such upload: it was left alone for too long, or is someone else's. Upload again.",
  );
}
