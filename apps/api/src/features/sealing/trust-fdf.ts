import { concat, sha256Hex } from '@freesign/crypto';

/** Bytes as a PDF string in parentheses. */
function literalString(bytes: Uint8Array): string {
  const escaped = Buffer.from(bytes)
    .toString('latin1')
    .replace(/[()\\]/g, '\\$&')
    .replaceAll('\r', '\\r')
    .replaceAll('\n', '\\n');
  return `(${escaped})`;
}

/**
 * Acrobat's certificate exchange file, laid out as Acrobat itself exports one. The user still sets
 * the trust in its dialog.
 */
export function trustFdf(certificates: readonly Uint8Array[]): Buffer {
  const packetId = `/PacketID <${sha256Hex(concat([...certificates])).slice(0, 32)}>`;
  const contacts = certificates.map((der) => `<< /Type /Import /Certs [${literalString(der)}] >>`);
  const imports = `/Import [${contacts.join(' ')}]`;
  const objects = [
    '<< /FDF 2 0 R /Type /Catalog >>',
    '<< /PPK 3 0 R >>',
    `<< /Type /PPK /Ff 1 /V 65537 /R 65536 ${packetId} ${imports} >>`,
  ];

  const fingerprints = certificates.map((der) => `% SHA-256 ${sha256Hex(der)}\n`);
  let body = `%FDF-1.2\n%\xe2\xe3\xcf\xd3\n${fingerprints.join('')}`;
  let table = 'xref\n0 4\n0000000000 65535 f \n';
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Root 1 0 R /Size 4 >>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + table + trailer, 'latin1');
}
