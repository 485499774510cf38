// Cells are floats, frame by frame.
import { medianOf } from '../median'
import { clear, Doubles, take, workFrom, zeros } from '../scratch'

/** A sample of so many frames gives a bin's steady power. */
const MOST_FRAMES = 127

/** Writes the steady power of each bin's cells, which brief pulses do not move, since it is from their median. */
export function steadyPowers(power: usize, size: i32, frames: i32, inputs: f64, out: Doubles, work: usize): void {
  workFrom(work)
  const step = (frames + MOST_FRAMES - 1) / MOST_FRAMES
  const column = zeros(MOST_FRAMES + 1)
  for (let bin = 0; bin < size; bin++) {
    let count = 0
    for (let frame = 0; frame < frames; frame += step) column[count++] = load<f32>(power + ((frame * size + bin) << 2))
    // The median of a sum of exponentials lies a third of one below its mean.
    out[bin] = medianOf(column, count) / (1 - 1 / (3 * inputs))
  }
}

/**
 * Gives a weight of 1 to each cell from bin `low` up to `high` that is above its bin's `sure` power, and to all that join
 * those and are above their `skirt`. The rest get 0. Returns how far the highest stands above its threshold.
 */
export function choosePulses(
  power: usize,
  size: i32,
  frames: i32,
  low: i32,
  high: i32,
  sure: Doubles,
  skirt: Doubles,
  chosen: usize,
  work: usize,
): f64 {
  workFrom(work)
  const cells = size * frames
  clear(chosen, cells << 2)
  const open = take(cells << 2)
  let end = open
  let height: f64 = 0
  for (let start = 0; start < cells; start += size) {
    for (let bin = low; bin < high; bin++) {
      const own = load<f32>(power + ((start + bin) << 2)) as f64
      if (!(own > sure[bin])) continue
      height = max(height, own / sure[bin])
      store<f32>(chosen + ((start + bin) << 2), 1)
      store<i32>(end, start + bin)
      end += 4
    }
  }
  for (let at = open; at < end; at += 4) {
    for (let side = 0; side < 4; side++) {
      const next = load<i32>(at) + (side & 1 ? 1 : -1) * (side & 2 ? 1 : size)
      if (next < 0 || next >= cells || load<f32>(chosen + (next << 2)) !== 0) continue
      if (!(load<f32>(power + (next << 2)) > skirt[next % size])) continue
      store<f32>(chosen + (next << 2), 1)
      store<i32>(end, next)
      end += 4
    }
  }
  return height
}

/** Writes for each bin the power that its cells pass at some rate. Noise alone would pass `overNoise` times the floor. */
export function pulseThresholds(steady: Doubles, size: i32, floor: f64, overNoise: f64, rate: f64, out: Doubles): void {
  // What lifts a bin above the floor may be one source, which swings more than the sum of independent noises.
  const swing = -1.5 * Math.log(rate)
  for (let bin = 0; bin < size; bin++) out[bin] = floor * overNoise + max(0, steady[bin] - floor) * swing
}
