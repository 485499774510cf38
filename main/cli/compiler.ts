import { setFlagsFromString } from 'node:v8'

/** That of Node 20. */
export const IS_TUNED_V8 = process.versions.v8.startsWith('11.3.')

/**
 * Left alone, V8's optimising compiler takes a third of the processor time of a one-second analysis, on cores that
 * the analysis itself could use. This makes it inline less and wait for hotter code, and keeps the collector to
 * its own thread.
 * Changing a flag voids every cache of compiled code, Node's own too, so this must wait for the threads to load.
 */
export function restrainCompiler(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100')
  // V8 complains of a flag that it does not know, and these are known to serve Node 20.
  if (!IS_TUNED_V8) return
  for (const flag of ['--interrupt-budget=1000000', '--no-turbo-inline-array-builtins', '--no-parallel-scavenge'])
    setFlagsFromString(flag)
}
