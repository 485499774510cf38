import { setFlagsFromString } from 'node:v8'

/**
 * Left alone, V8's optimising compiler takes a third of the processor time of a one-second analysis, on cores that
 * the analysis itself could use. This makes it inline less and, where it has the setting, wait for hotter code.
 * Changing a flag voids every cache of compiled code, Node's own too, so this must wait for the threads to load.
 */
export function restrainCompiler(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100')
  setFlagsFromString('--no-turbo-inline-array-builtins')
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=600000')
}
