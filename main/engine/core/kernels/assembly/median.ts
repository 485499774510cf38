import { Doubles } from './scratch'

/** Of a few values, by counting, which has no branches to mispredict. There must be room for one more value, and none may be NaN. */
export function medianOf(values: Doubles, count: i32): f64 {
  values[count] = Infinity
  let lower = -Infinity
  let upper = -Infinity
  for (let k = 0; k < count; k++) {
    const value = f64x2.splat(values[k])
    let lanes = i64x2.splat(0)
    let i = 0
    do {
      lanes = i64x2.sub(lanes, f64x2.lt(v128.load(values.addressOf(i)), value))
      i += 2
    } while (i < count)
    const below = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 2)
    if (below <= (count - 1) >> 1 && values[k] > lower) lower = values[k]
    if (below <= count >> 1 && values[k] > upper) upper = values[k]
  }
  return (lower + upper) / 2
}
