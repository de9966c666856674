import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRunning, startOf } from './processes.ts';

/** The start tells a process from a later one with its id, as after a container's restart. */
const markOf = (pid: number): string => `${pid}-${startOf(pid)}`;

/** Empty files by which processes tell each other something. A dead process's mark is void. */
export class ProcessMarks {
  constructor(
    private readonly folder: string,
    private readonly prefix: string,
  ) {}

  set(): void {
    writeFileSync(join(this.folder, this.prefix + markOf(process.pid)), '');
  }

  clear(): void {
    rmSync(join(this.folder, this.prefix + markOf(process.pid)), { force: true });
  }

  hasAnother(): boolean {
    const marks = readdirSync(this.folder)
      .filter((name) => name.startsWith(this.prefix))
      .map((name) => name.slice(this.prefix.length));
    const isLive = (mark: string): boolean =>
      isRunning(parseInt(mark)) && mark === markOf(parseInt(mark));
    const live = marks.filter(isLive);
    for (const mark of marks.filter((each) => !live.includes(each)))
      rmSync(join(this.folder, this.prefix + mark), { force: true });
    return live.some((mark) => mark !== markOf(process.pid));
  }
}
