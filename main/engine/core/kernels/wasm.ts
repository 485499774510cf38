import wasmBase64 from './assembly/index.ts?assembly'

type KernelName =
  | 'decode'
  | 'mixDecimate'
  | 'decimate'
  | 'spectrum'
  | 'powerSpectrum'
  | 'sumPower'
  | 'clippedMean'
  | 'chirp'
  | 'project'
  | 'addTone'
  | 'addBeam'
  | 'addQuotients'
  | 'cellPowers'
  | 'addCovariance'

const { exports } = new WebAssembly.Instance(
  new WebAssembly.Module(Uint8Array.from(atob(wasmBase64), (character) => character.charCodeAt(0))),
)
const memory = exports.memory as WebAssembly.Memory

/** The functions of `assembly/`, which documents their arguments. */
export const kernels = exports as unknown as Record<KernelName, (...args: number[]) => number>

const PAGE_BYTES = 65_536
// The first page holds the module's constants.
let top = PAGE_BYTES

/** Runs `work`, then frees all it allocated. */
export function withScratch<T>(work: () => T): T {
  const mark = top
  try {
    return work()
  } finally {
    top = mark
  }
}

/** The address of `bytes` of scratch, with slack for a vector load at its end. Invalidates earlier views. */
export function allocate(bytes: number): number {
  const address = top
  top += Math.ceil((bytes + 16) / 64) * 64
  const missing = top - memory.buffer.byteLength
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES))
  return address
}

export const bytesAt = (address: number, count: number): Uint8Array => new Uint8Array(memory.buffer, address, count)

export const floatsAt = (address: number, count: number): Float32Array =>
  new Float32Array(memory.buffer, address, count)

/** Copies an array into scratch and returns its address. */
export function put(values: ArrayBufferView): number {
  const address = allocate(values.byteLength)
  bytesAt(address, values.byteLength).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength))
  return address
}
