export { makeCaCertificate } from './ca-certificate.ts';
export { PlatformSeal } from './platform-seal.ts';
export { SealingModule } from './sealing.module.ts';
