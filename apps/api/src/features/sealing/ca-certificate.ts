import { newRootCertificate } from '../../platform/keys/key-file.ts';
import { SettingsReader, type Environment } from '../../platform/settings/reader.ts';
import { kmsSigner } from './kms-signer.ts';

/** A self-signed CA certificate, as PEM, for the key in SIGNING_CA_KMS_KEY. */
export async function makeCaCertificate(
  environment: Environment,
  commonName: string,
): Promise<string> {
  const signer = await kmsSigner(new SettingsReader(environment), 'SIGNING_CA_KMS_KEY');
  return newRootCertificate({ commonName }, signer);
}
