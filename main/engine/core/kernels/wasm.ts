import code from './assembly/index.ts?assembly'

type KernelName =
  | 'addAlong'
  | 'addCovariance'
  | 'addMoments'
  | 'addTone'
  | 'allBits'
  | 'beamAt'
  | 'beamOver'
  | 'beamSlopes'
  | 'blockPowers'
  | 'blockSpectra'
  | 'chirp'
  | 'chirpPower'
  | 'choosePulses'
  | 'cosineTaper'
  | 'countFrames'
  | 'decimate'
  | 'decode'
  | 'designLowPass'
  | 'diffuseResiduals'
  | 'divide'
  | 'dropLeaks'
  | 'eigenvalues'
  | 'eigenvector'
  | 'eigenWorkBytes'
  | 'explain'
  | 'findCoherence'
  | 'findComb'
  | 'firstAbove'
  | 'indexOfLargest'
  | 'instantPowers'
  | 'measureNoise'
  | 'measureParts'
  | 'mix'
  | 'mixDecimate'
  | 'mixDecimatePairs'
  | 'normalEquations'
  | 'pairUp'
  | 'pairUpAdjacent'
  | 'powerSpectrum'
  | 'project'
  | 'pulseThresholds'
  | 'residualOf'
  | 'scaleInputs'
  | 'spectrum'
  | 'splitBlocks'
  | 'steadyPowers'
  | 'subtractUsual'
  | 'sumBins'
  | 'sumFit'
  | 'sumPower'
  | 'sumPowers'
  | 'termsBeside'
  | 'toLanes'
  | 'unpredictedShares'
  | 'usualPower'
  | 'weighBlock'
  | 'whiteningGains'

const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code), { scratch: { growTo } })
const memory = exports.memory as WebAssembly.Memory

/** The functions of `assembly/`, which documents their arguments. */
export const kernels = exports as unknown as Record<KernelName, (...args: number[]) => number>

const PAGE_BYTES = 65_536
const TABLES_BYTES = 2 ** 20
/** Room for the most samples that are read at once. Pages that are never touched cost nothing. */
const LOAN_BYTES = 10 * 2 ** 20
// The first page holds the module's constants. Then come the tables, and the loan.
const LOAN = PAGE_BYTES + TABLES_BYTES
let top = LOAN + LOAN_BYTES
memory.grow((TABLES_BYTES + LOAN_BYTES) / PAGE_BYTES)

/** Runs `work`, then frees all it allocated. */
export function withScratch<T>(work: () => T): T {
  const mark = top
  try {
    return work()
  } finally {
    top = mark
  }
}

let allBytes = new Uint8Array(memory.buffer)
let allFloats = new Float32Array(memory.buffer)
let allDoubles = new Float64Array(memory.buffer)

/** Growing costs more than pages that are never touched. */
const SPARE_PAGES = 64

/** Whole cache lines, with slack for a vector load at the end. */
const roundedUp = (bytes: number): number => Math.ceil((bytes + 16) / 64) * 64

/** The address of `bytes` of scratch. Earlier views of the whole memory may not reach it. */
export function allocate(bytes: number): number {
  const address = top
  top += roundedUp(bytes)
  if (top > allBytes.length) growTo(top)
  return address
}

/** Scratch that the next allocation takes over. */
export function briefly(bytes: number): number {
  const address = allocate(bytes)
  top = address
  return address
}

/** For a kernel's `work`: see `assembly/scratch.ts`. */
export const firstFree = (): number => top

function growTo(end: number): void {
  memory.grow(Math.ceil((end - allBytes.length) / PAGE_BYTES) + SPARE_PAGES)
  allBytes = new Uint8Array(memory.buffer)
  allFloats = new Float32Array(memory.buffer)
  allDoubles = new Float64Array(memory.buffer)
}

/** The whole memory, which spares small jobs the cost of a view. */
export const floats = (): Float32Array => allFloats
export const doubles = (): Float64Array => allDoubles

export const bytesAt = (address: number, count: number): Uint8Array => allBytes.subarray(address, address + count)
export const floatsAt = (address: number, count: number): Float32Array =>
  allFloats.subarray(address / 4, address / 4 + count)
export const doublesAt = (address: number, count: number): Float64Array =>
  allDoubles.subarray(address / 8, address / 8 + count)

export function listAt(address: number, count: number): number[] {
  const list: number[] = []
  for (let k = 0; k < count; k++) list.push(allDoubles[address / 8 + k])
  return list
}

export function allocateZeros(count: number): number {
  const address = allocate(8 * count)
  allDoubles.fill(0, address / 8, address / 8 + count)
  return address
}

/** Copies an array into scratch and returns its address. */
export function put(values: ArrayBufferView): number {
  const address = allocate(values.byteLength)
  if (values instanceof Float32Array) allFloats.set(values, address / 4)
  else allBytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address)
  return address
}

/** For a kernel that is called at once. */
export function putBriefly(values: Float32Array): number {
  const address = briefly(values.byteLength)
  allFloats.set(values, address / 4)
  return address
}

const loan = floatsAt(LOAN, LOAN_BYTES / 4)

/** Floats that kernels use where they lie, if that many fit. Each loan takes over the last one's memory. */
export const lendFloats = (count: number): Float32Array | undefined =>
  count <= loan.length ? loan.subarray(0, count) : undefined

/** As `put`, for a kernel that only reads. */
export const putToRead = (values: Float32Array): number =>
  values.buffer === loan.buffer ? values.byteOffset : put(values)

/** Fills an array with what `work` writes at an address. It may spoil up to `spareBytes` beyond. */
export function fillBy(values: Float32Array, spareBytes: number, work: (address: number) => void): void {
  withScratch(() => {
    if (values.buffer === loan.buffer && values.byteOffset + values.byteLength + spareBytes <= LOAN + LOAN_BYTES)
      return work(values.byteOffset)
    const address = allocate(values.byteLength + spareBytes)
    work(address)
    values.set(floatsAt(address, values.length))
  })
}

const tables = new WeakMap<ArrayBufferView, number>()
let tablesTop = PAGE_BYTES

/** As `put`, for an array that never changes. While there is room, a small one is copied only once. */
export function putTable(values: ArrayBufferView): number {
  const known = tables.get(values)
  if (known) return known
  const bytes = roundedUp(values.byteLength)
  if (bytes > TABLES_BYTES / 8 || tablesTop + bytes > LOAN) return put(values)
  const address = tablesTop
  tablesTop += bytes
  allBytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address)
  tables.set(values, address)
  return address
}

/** Enough for a band's terms on a few dozen elements. Any more take far longer to use than to copy. */
const KEPT_BYTES = 2 ** 18

/**
 * A `putDoubles` for arrays that never change, which keeps the latest so that it is copied only once. An address is good
 * until it is given another. Call this outside any scratch, since its memory is never freed.
 */
export function createKeeper(): (values: Float64Array) => number {
  const address = allocate(KEPT_BYTES)
  let kept: Float64Array | undefined
  return (values) => {
    if (values.byteLength > KEPT_BYTES) return putDoubles(values)
    if (values !== kept) allDoubles.set(values, address / 8)
    kept = values
    return address
  }
}

export function putDoubles(values: ArrayLike<number>): number {
  const address = allocate(8 * values.length)
  allDoubles.set(values, address / 8)
  return address
}
