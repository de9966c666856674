export { probeCertificates } from './probe-certificates.ts';
export { makeCaCertificate } from './ca-certificate.ts';
export { AuthorityManager, type AuthorityStatus } from './manage-authorities.ts';
export { PlatformSeal } from './platform-seal.ts';
export { probeSealKey } from './probe-seal-key.ts';
export { probeTimestamps } from './probe-timestamps.ts';
export { SealingModule } from './sealing.module.ts';
export { readRenewalsPerDay } from './stamp-hash.command.ts';
