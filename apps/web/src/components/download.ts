/** Has the browser save the parts as one file. */
export function download(
  name: string,
  type: string,
  ...parts: (Blob | Uint8Array | string)[]
): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(parts as BlobPart[], { type }));
  link.download = name;
  link.click();
  // A phone may ask before it saves, and reads the file only then.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}

/** The file's name without `.pdf` or `.signed.pdf`. */
export const stemOf = ({ name }: File): string => name.replace(/(\.signed)?\.pdf$/i, '');
