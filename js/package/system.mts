/** The little that the WebAssembly build asks of a system: the time and random bytes. */

const SUCCESS = 0;
const BAD_DESCRIPTOR = 8;
const UNSUPPORTED = 52;
const MOST_RANDOM_BYTES = 65536; // in one call of getRandomValues

/** The WASI calls of `module`. Every call about a file fails, so databases live in memory. */
export function systemCalls(
  module: WebAssembly.Module,
  memory: () => ArrayBuffer,
): WebAssembly.ModuleImports {
  const calls: Record<string, (...parameters: never[]) => number> = {
    clock_time_get(_clock: number, _precision: bigint, nanoseconds: number) {
      new DataView(memory()).setBigUint64(nanoseconds, BigInt(Date.now()) * 1_000_000n, true);
      return SUCCESS;
    },
    random_get(start: number, size: number) {
      const bytes = new Uint8Array(memory(), start, size);
      for (let at = 0; at < size; at += MOST_RANDOM_BYTES) {
        crypto.getRandomValues(bytes.subarray(at, at + MOST_RANDOM_BYTES));
      }
      return SUCCESS;
    },
    environ_sizes_get(count: number, size: number) {
      const view = new DataView(memory());
      view.setUint32(count, 0);
      view.setUint32(size, 0);
      return SUCCESS;
    },
    // The C library lists the open folders until it gets this answer.
    fd_prestat_get: () => BAD_DESCRIPTOR,
    proc_exit(status: number) {
      throw new WebAssembly.RuntimeError(`SQLite exited with status ${String(status)}`);
    },
  };
  for (const { name } of WebAssembly.Module.imports(module)) calls[name] ??= () => UNSUPPORTED;
  return calls;
}

export function secondsEastOfUtc(unixTime: number): number {
  return -60 * new Date(1000 * unixTime).getTimezoneOffset();
}
