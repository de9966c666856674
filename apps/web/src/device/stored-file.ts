/** A file as IndexedDB holds it. In a private window, WebKit refuses to store a Blob or a File. */
export interface StoredFile {
  version: 1;
  name: string;
  bytes: ArrayBuffer;
}

/** Being a copy, it also outlasts a change to the file on the disk. */
export const toStoredFile = async (file: File): Promise<StoredFile> => ({
  version: 1,
  name: file.name,
  bytes: await file.arrayBuffer(),
});

/** The first release stored the File itself. */
export function fromStoredFile(stored: StoredFile | File | undefined): File | undefined {
  if (stored instanceof File) return stored;
  return stored?.version === 1 ? new File([stored.bytes], stored.name) : undefined;
}
