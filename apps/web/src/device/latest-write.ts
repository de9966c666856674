type Write = () => Promise<void>;

interface Queue {
  next: Write | undefined;
  emptied: Promise<void>;
}

const queues = new Map<string, Queue>();

/**
 * Runs one write at a time for each name, and skips those that a newer one has overtaken. A draft
 * is saved at every key, and Firefox on a busy disk falls so far behind that a reload loses words.
 * Removals come through here too, or a waiting write would bring back what they removed.
 */
export function writeLatest(name: string, write: Write): Promise<void> {
  const running = queues.get(name);
  if (running) {
    running.next = write;
    return running.emptied;
  }
  const queue: Queue = { next: write, emptied: Promise.resolve() };
  queues.set(name, queue);
  queue.emptied = empty(name, queue);
  return queue.emptied;
}

/** It fails only if the last write does, since each replaces all before it. */
async function empty(name: string, queue: Queue): Promise<void> {
  let failure: { error: unknown } | undefined;
  while (queue.next) {
    const write = queue.next;
    queue.next = undefined;
    try {
      await write();
      failure = undefined;
    } catch (error) {
      failure = { error };
    }
  }
  queues.delete(name);
  if (failure) throw failure.error;
}
