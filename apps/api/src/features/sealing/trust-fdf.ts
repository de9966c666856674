import { sha256Hex } from '@freesign/crypto';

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
export function trustFdf(certificate: Uint8Array): Buffer {
  const fingerprint = sha256Hex(certificate);
  const packetId = `/PacketID <${fingerprint.slice(0, 32)}>`;
  const imports = `/Import [<< /Type /Import /Certs [${literalString(certificate)}] >>]`;
  const objects = [
    '<< /FDF 2 0 R /Type /Catalog >>',
    '<< /PPK 3 0 R >>',
    `<< /Type /PPK /Ff 1 /V 65537 /R 65536 ${packetId} ${imports} >>`,
  ];

  let body = `%FDF-1.2\n%\xe2\xe3\xcf\xd3\n% SHA-256 ${fingerprint}\n`;
  let table = 'xref\n0 4\n0000000000 65535 f \n';
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Root 1 0 R /Size 4 >>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + table + trailer, 'latin1');
}
