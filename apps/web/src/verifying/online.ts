// Loaded when the user asks for the online checks, with the schemas and the cryptography that those need.
export { auditEnvelope, fetchBlockHeaders } from '@freesign/client';
