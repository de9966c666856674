// The European Commission's validator, DSS. `.ci/tools` installs it.
import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

/** A listed service as it stood at some time. Type and status are ETSI's URIs. */
export interface DssService {
  names: string[];
  type: string;
  status: string;
}

export interface DssSignature {
  field: string;
  /** Such as `PAdES-BASELINE-LT` or `PKCS7-T`. */
  level: string;
  intact: boolean;
  /** `TOTAL_PASSED`, `INDETERMINATE` or `TOTAL_FAILED`. */
  indication: string;
  subIndication: string | null;
  errors: string[];
  /** The earliest time at which DSS holds the signature to have existed. */
  time: string;
  services: DssService[];
  /** Its own, and the document timestamps after it. */
  timestamps: { type: string; time: string; indication: string; services: DssService[] }[];
}

export interface DssVerdict {
  signatures: DssSignature[];
  /** Why DSS could not read the file. */
  error?: string;
}

export interface DssFile {
  path: string;
  password?: string;
  /** The time of validation, where it is not the one for all files. */
  time?: Date;
}

export interface DssOptions {
  /** The paths of trusted certificates, one in each file. */
  roots?: string[];
  /** The path of a national trusted list. Its own signature is not judged. */
  list?: string;
  time?: Date;
}

/** The runs are short, so the optimizing compiler would cost more than it gains. */
export const JVM = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Djava.awt.headless=true'];

/** Bouncy Castle would test each RSA modulus of a trusted list for being prime, which is slow. */
const NO_PRIME_TESTS = '-Dorg.bouncycastle.rsa.max_mr_tests=0';

/** What DSS says of each file. Starting it takes seconds, so give it all the files at once. */
export async function dss(
  files: (string | DssFile)[],
  { roots = [], list, time = new Date() }: DssOptions = {},
): Promise<DssVerdict[]> {
  const job = [
    ...roots.flatMap((path) => ['root', path]),
    ...(list ? ['list', list] : []),
    ...files
      .map((file): DssFile => (typeof file === 'string' ? { path: file } : file))
      .flatMap((file) => [
        ...['time', String((file.time ?? time).getTime())],
        ...['password', file.password ?? ''],
        ...['file', file.path],
      ]),
  ];
  const program = ['-cp', resolve('.tools/dss/*'), resolve('test/support/DssJudge.java')];
  const parameters = [...JVM, NO_PRIME_TESTS, ...program, ...job];
  const { stdout } = await promisify(execFile)('java', parameters, { maxBuffer: 2 ** 28 });
  return stdout
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line) as DssVerdict);
}

/** A level as our reports spell it. */
export function profileOfLevel(level: string): string {
  return level.replace('PAdES-BASELINE-', 'PAdES-B-');
}
