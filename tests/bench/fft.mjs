// Times our transform against PFFFT's WebAssembly SIMD build, each on complex data in its own layout and order.
import createPffft from '@echogarden/pffft-wasm/simd'
import { main as compile } from 'assemblyscript/asc'

let code
const flags = [
  '-O3',
  '--noAssert',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--use',
  'abort=',
  '--initialMemory',
  '256',
]
await compile(['main/engine/core/kernels/assembly/fft.ts', '--outFile', 'fft.wasm', ...flags], {
  writeFile(_, contents) {
    code = contents
  },
})
const { transform, memory } = new WebAssembly.Instance(new WebAssembly.Module(code)).exports
const pffft = await createPffft()
const [COMPLEX, FORWARD] = [1, 0]

/** Each returns a function that transforms four signals, and one that gives the first one's powers in any order. */
const METHODS = {
  ours(signal) {
    const size = signal.length / 2
    const [twiddles, work] = [2 ** 16, 2 ** 22]
    const floats = new Float32Array(memory.buffer)
    const input = Float32Array.from({ length: 8 * size }, (_, i) => signal[i >> 2])
    for (let span = size, at = twiddles / 4; span > 8; span /= 4) {
      for (let k = 0; k < 0.75 * span; k++) {
        floats[at++] = Math.cos((2 * Math.PI * k) / span)
        floats[at++] = -Math.sin((2 * Math.PI * k) / span)
      }
    }
    const run = () => {
      // It works in place, so it pays for a copy that PFFFT does not.
      floats.set(input, work / 4)
      transform(work, size, twiddles)
    }
    return [run, (bin) => floats[work / 4 + 8 * bin] ** 2 + floats[work / 4 + 8 * bin + 4] ** 2]
  },
  pffft(signal) {
    const size = signal.length / 2
    const setup = pffft._pffft_new_setup(size, COMPLEX)
    const [input, output, work] = [0, 1, 2].map(() => pffft._pffft_aligned_malloc(8 * size))
    pffft.HEAPF32.set(signal, input / 4)
    const run = () => {
      for (let i = 0; i < 4; i++) pffft._pffft_transform(setup, input, output, work, FORWARD)
    }
    const at = (bin) => output / 4 + 8 * (bin >> 2) + (bin & 3)
    return [run, (bin) => pffft.HEAPF32[at(bin)] ** 2 + pffft.HEAPF32[at(bin) + 4] ** 2]
  },
}

function microsecondsOf(run, size) {
  const count = Math.ceil(2 ** 19 / size)
  const startedMs = performance.now()
  for (let i = 0; i < count; i++) run()
  return (1000 * (performance.now() - startedMs)) / count / 4
}

const table = {}
for (const size of [32, 128, 1024, 8192, 65_536]) {
  const signal = Float32Array.from({ length: 2 * size }, (_, i) => Math.sin(i * i))
  const methods = Object.values(METHODS).map((prepare) => prepare(signal))
  const rounds = Array.from({ length: 15 }, () => methods.map(([run]) => microsecondsOf(run, size)))
  const [ours, theirs] = methods.map((_, i) => Math.min(...rounds.map((round) => round[i])))
  const [a, b] = methods.map(([, power]) => Float64Array.from({ length: size }, (_, bin) => power(bin)).sort())
  if (!a.every((power, bin) => Math.abs(power - b[bin]) < 1e-4 * b[size - 1])) throw new Error(`They differ at ${size}`)
  table[size] = {
    'ours, µs': +ours.toFixed(3),
    'PFFFT, µs': +theirs.toFixed(3),
    'times as fast': +(theirs / ours).toFixed(2),
  }
}
console.log('For one signal of so many points, the best of 15 rounds')
console.table(table)
