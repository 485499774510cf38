export interface Random {
  uniform(): number
  normal(): number
}

/**
 * The sfc32 generator (Doty-Humphrey, PractRand). Every distinct list of keys gives an independent stream, so work
 * can be split among threads without changing its result.
 */
export function seededRandom(...keys: number[]): Random {
  const state = Int32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1)
  const uniform = (): number => {
    const next = (state[0] + state[1] + state[3]++) | 0
    state[0] = state[1] ^ (state[1] >>> 9)
    state[1] = state[2] + (state[2] << 3)
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + next
    return (next >>> 0) / 2 ** 32
  }
  for (const key of keys) {
    state[0] ^= key
    state[1] ^= Math.floor(key / 2 ** 32)
    for (let i = 0; i < 12; i++) uniform()
  }
  const spare = Float64Array.of(Number.NaN)
  // Marsaglia's polar method, which yields two values at a time.
  const normal = (): number => {
    const kept = spare[0]
    if (!Number.isNaN(kept)) {
      spare[0] = Number.NaN
      return kept
    }
    for (;;) {
      const x = 2 * uniform() - 1
      const y = 2 * uniform() - 1
      const squared = x * x + y * y
      if (squared >= 1 || squared === 0) continue
      const factor = Math.sqrt((-2 * Math.log(squared)) / squared)
      spare[0] = y * factor
      return x * factor
    }
  }
  return { uniform, normal }
}
