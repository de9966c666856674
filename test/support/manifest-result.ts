/** The part of a report that a signed corpus file's manifest fixes. */
export function expectedReport({ file, verdict, signatures }) {
  const honest = !/placeholder|sigalg|no-signer|past-eof|no-tsa-cert/.test(file);
  return {
    verdict:
      verdict ??
      (honest
        ? 'valid'
        : expect.stringMatching(
            file.includes('no-tsa-cert') ? /^(valid|unsupported)$/ : /^(invalid|unsupported)$/,
          )),
    signatures: signatures.map(({ field, kind, intact, covers_whole_file }) => ({
      field,
      covers_whole_file,
      kind: kind === 'document-timestamp' ? 'timestamp' : 'signature',
      ...(intact !== null && { intact }),
    })),
  };
}
