export { Carrying } from './carrying.ts';
export { BEGIN_ERRORS, KEEP_ERRORS, OPEN_ERRORS } from './refusals.ts';
export { BeginUploadBody } from './uploads.dto.ts';
export { UploadsModule } from './uploads.module.ts';
export { Uploads } from './uploads.ts';
