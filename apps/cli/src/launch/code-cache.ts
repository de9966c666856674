// Compiling takes a third of a short command's time, so the build keeps V8's bytecode beside each
// script. Nothing is written at run time: a read-only install is as quick, and no code comes from a
// folder that another user could write to.
const { createHash } = process.getBuiltinModule('node:crypto');
const { readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { Script } = process.getBuiltinModule('node:vm');

type Compiled = InstanceType<typeof Script>;

const FORMAT = 'freesign-code-cache/1';
const DIGEST_LENGTH = 32;

/**
 * V8 compares only its version, its flags and the source's length. It would run the old bytecode of
 * an edited script, and crash on a damaged cache.
 */
function digestOf(source: Buffer, bytecode: Buffer): Buffer {
  return createHash('sha256')
    .update(`${FORMAT} ${process.version} ${process.platform} ${process.arch} ${source.length}\n`)
    .update(source)
    .update(bytecode)
    .digest();
}

function bytecodeFor(path: string, source: Buffer): Buffer | undefined {
  let cache: Buffer;
  try {
    cache = readFileSync(`${path}.cache`);
  } catch {
    return undefined;
  }
  const bytecode = cache.subarray(DIGEST_LENGTH);
  return digestOf(source, bytecode).equals(cache.subarray(0, DIGEST_LENGTH)) ? bytecode : undefined;
}

/** From the cache if that was made of this very script by this very Node, or else from source. */
export function compileScript(path: string): Compiled {
  const source = readFileSync(path);
  return new Script(source.toString(), { filename: path, cachedData: bytecodeFor(path, source) });
}

/** Compiles every function, where V8 would wait for each one's first call. */
function wholeBytecodeOf(path: string): Buffer {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--no-lazy');
  const script = new Script(readFileSync(path, 'utf8'), { filename: path });
  // A cache records the flags, and they must be those of an ordinary start.
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** For the build. */
export function writeCodeCache(path: string, bytecode = wholeBytecodeOf(path)): void {
  const digest = digestOf(readFileSync(path), bytecode);
  writeFileSync(`${path}.cache`, Buffer.concat([digest, bytecode]));
}
