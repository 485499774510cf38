// What is usual in some samples, judged by the instants at a few `places`, which are whole numbers.
import { subtractAlong } from './along'
import { addMultiple, along, energyOf, extend, inner, scaled } from './complex'
import { medianOf } from './median'
import { clear, take, workFrom, zeros } from './scratch'

/** A strong source, a local noise and a hum. */
const MOST_DIRECTIONS = 3
/** A direction is a signal's if leaving it out leaves less than this share of what it would of noise. */
const SIGNAL_SHARE = 0.7
/** Noise is new after so many samples. */
const FRESH_SAMPLES = 3

/** The median of the instants' powers. */
export function usualPower(powers: usize, places: usize, count: i32, work: usize): f64 {
  workFrom(work)
  const probed = zeros(count + 1)
  for (let k = 0; k < count; k++) probed[k] = load<f32>(powers + (load<u32>(places + (k << 2)) << 2))
  return medianOf(probed, count)
}

/**
 * Takes from each sample's power what lies along the directions in which most of the instants do, however loud a few
 * are. Returns the median power left.
 */
export function subtractUsual(
  samples: usize,
  half: usize,
  inputs: i32,
  length: i32,
  places: usize,
  count: i32,
  powers: usize,
  work: usize,
): f64 {
  workFrom(work)
  const bytes = (inputs << 4) as usize
  const rest = take(bytes * count)
  const left = zeros(count + 1)
  const across = zeros(count + 1)
  const blend = take(bytes)
  const unit = take(bytes)
  const asSample = take(half << 1)
  clear(asSample, half << 1)
  for (let k = 0, to = rest; k < count; k++) {
    const instant = samples + (half << 1) * load<u32>(places + (k << 2))
    for (let at = instant; at < instant + (inputs << 2); at += 4, to += 16)
      v128.store(to, f64x2(load<f32>(at), load<f32>(at + half)))
    left[k] = energyOf(to - bytes, bytes)
  }
  let usual = medianOf(left, count)
  for (let found = 0; found < min(MOST_DIRECTIONS, inputs - 1); found++) {
    let start = 0
    for (let k = 1; k < count; k++) if (abs(left[k] - usual) < abs(left[start] - usual)) start = k
    clear(blend, bytes)
    for (let k = 0; k < count; k++) {
      const one = rest + bytes * k
      if (left[k] > 0) addMultiple(one, scaled(inner(one, rest + bytes * start, bytes), 1 / left[k]), bytes, blend)
    }
    if (extend(unit, 0, blend, bytes) === 0) break
    for (let k = 0; k < count; k++) {
      const amplitude = inner(unit, rest + bytes * k, bytes)
      across[k] = left[k] - along(amplitude, amplitude)
      addMultiple(unit, f64x2.neg(amplitude), bytes, rest + bytes * k)
    }
    const next = medianOf(across, count)
    // The median power of noise in so many dimensions lies a third of one below its mean.
    if (next > SIGNAL_SHARE * usual * (1 - 1 / (inputs - found - 1.0 / 3))) break
    for (let i = 0; i < inputs; i++) {
      store<f32>(asSample + (i << 2), load<f64>(unit + (i << 4)) as f32)
      store<f32>(asSample + (i << 2) + half, load<f64>(unit + (i << 4), 8) as f32)
    }
    subtractAlong(samples, half, length, asSample, powers)
    for (let k = 0; k < count; k++) left[k] = across[k]
    usual = next
  }
  // The directions were chosen for leaving little of those instants, so others must say what they leave of the rest.
  for (let k = 0; k < count; k++)
    left[k] = load<f32>(powers + (((load<i32>(places + (k << 2)) + FRESH_SAMPLES) % length) << 2))
  return medianOf(left, count)
}
