export function sum(values: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length

let spare = new Float64Array(64)

/** Moves the value of some rank to its place, with none larger before it (Hoare's selection). */
function select(values: Float64Array, count: number, rank: number): number {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[rank]
    let i = low
    let j = high
    while (i <= j) {
      while (values[i] < pivot) i++
      while (values[j] > pivot) j--
      if (i > j) break
      const moved = values[i]
      values[i++] = values[j]
      values[j--] = moved
    }
    if (j < rank) low = i
    if (i > rank) high = j
  }
  return values[rank]
}

/** NaN counts as the largest. It is called too often to sort a copy each time. */
export function median(values: ArrayLike<number>): number {
  const { length } = values
  if (spare.length < length) spare = new Float64Array(2 * length)
  let count = 0
  for (let i = 0; i < length; i++) if (!Number.isNaN(values[i])) spare[count++] = values[i]
  const rank = length >> 1
  if (rank >= count) return Number.NaN
  const upper = select(spare, count, rank)
  if (length % 2) return upper
  let lower = spare[0]
  for (let i = 1; i < rank; i++) if (spare[i] > lower) lower = spare[i]
  return (lower + upper) / 2
}

export function argMax(values: ArrayLike<number>): number {
  let best = 0
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i
  return best
}
