/** Bundlers make a chunk of each file that this can name, and put their list in this module. */
export async function readTopic(language: string, topic: string): Promise<unknown> {
  const file = (await import(`../catalogues/${language}/${topic}.json`, {
    with: { type: 'json' },
  })) as { default: unknown };
  return file.default;
}
