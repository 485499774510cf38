// Recognises the harmonics of the mains in a window's spectrum.
import { chiSquareLimit, chiSquareSigmas, HIGHEST_HUM_HZ, LOWER_MAINS_HZ, UPPER_MAINS_HZ } from '../shared'
import { countRises } from './scan'
import { Doubles, take, workFrom, zeros } from './scratch'

/** EN 50160 holds a grid this close to its frequency. */
const WANDER = 0.01
/** Noise reaches this many deviations in one bin of a thousand. */
const LINE_SIGMAS = 3.1
/** Two lines may be two signals, and one is. */
const FEWEST_LINES = 3
/** Over half, or a buzz at four times the mains frequency would pass for its even harmonics. */
const LEAST_SHARE = 0.6
/** Over the thousand combs that are tried, noise reaches this in one window of 3,000. */
const POOLED_SIGMAS = 5
/** Many lines count for more than a loud one: each for 1, and an eighth more for every 10 dB. This is for each 3 dB. */
const SCORE_PER_OCTAVE: f32 = 0.0376

/** Adding this leaves a float's nearest whole number in its low bits. */
const ROUNDER: f64 = 12582912

/** A line's least power over the mean of the noise, summed over so many independent inputs. */
function lineRatio(inputs: f64): f64 {
  return chiSquareLimit(2 * inputs, LINE_SIGMAS) / (2 * inputs)
}

/** A power spectrum of floats, and its noise. Frequencies are audio ones. */
@unmanaged
class Spectrum {
  power: usize
  bins: i32
  rateHz: f64
  centreHz: f64
  passHz: f64
  inputs: f64
  independentInputs: f64
  overMean: f64
  /** See `Colours`. */
  colours: Doubles
  blocks: i32
  firstBlockHz: f64
  blockHz: f64
  /** The comb that fits best so far. */
  mainsHz: f64
  score: f64
  lines: i32

  placeOf(hz: f64): f64 {
    return ((hz - this.centreHz) / this.rateHz + 0.5) * this.bins
  }

  powerAt(hz: f64): f64 {
    const bin = Math.round(this.placeOf(hz)) as i32
    return bin >= 0 && bin < this.bins ? load<f32>(this.power + (bin << 2)) : NaN
  }

  /** What a line must exceed. */
  leastAt(hz: f64): f64 {
    const flat = this.inputs * this.overMean
    if (this.blocks === 0) return flat
    const place = max(0, min((this.blocks - 1) as f64, (hz - this.centreHz - this.firstBlockHz) / this.blockHz))
    return flat * max(this.colours[Math.floor(place) as i32], this.colours[Math.ceil(place) as i32])
  }

  /** Within another signal, a line must also stand above that signal's own swings, which its median gives. */
  isClear(order: f64): bool {
    const power = this.powerAt(order * this.mainsHz)
    if (!(power > this.leastAt(order * this.mainsHz))) return false
    const highestMedian = Math.LN2 * max(2 * this.inputs, power / lineRatio(1))
    const from = max(0, Math.round(this.placeOf((order - 0.5) * this.mainsHz)) as i32)
    const to = min(this.bins, Math.round(this.placeOf((order + 0.5) * this.mainsHz)) as i32)
    let below = 0
    for (let bin = from; bin < to; bin++) if (load<f32>(this.power + (bin << 2)) < highestMedian) below++
    return 2 * below > to - from
  }

  /** The number of harmonics within reach of the centre, and then their orders, the lowest first. */
  ordersWithin(mainsHz: f64, reachHz: f64): Doubles {
    const low = Math.ceil(max(-HIGHEST_HUM_HZ, this.centreHz - reachHz) / mainsHz) as i32
    const high = Math.floor(min(HIGHEST_HUM_HZ, this.centreHz + reachHz) / mainsHz) as i32
    const orders = zeros(max(0, high - low) + 2)
    let count = 0
    for (let order = 1; order <= max(-low, high); order++) {
      if (-order >= low && -order <= high) orders[++count] = -order
      if (order >= low && order <= high) orders[++count] = order
    }
    orders[0] = count
    return orders
  }

  /** Tries combs around a nominal frequency, four at a time. One with a tooth beyond the spectrum does not count. */
  tryCombs(nominalHz: f64, durationS: f64): void {
    const orders = this.ordersWithin(nominalHz, this.passHz)
    const count = orders[0] as i32
    if (count === 0) return
    const teeth = take(count << 3)
    for (let k = 0; k < count; k++) {
      store<f32>(teeth + (k << 3), orders[k + 1] as f32)
      store<f32>(teeth + (k << 3), (1 / this.leastAt(orders[k + 1] * nominalHz)) as f32, 4)
    }
    const steps = Math.ceil(2 * WANDER * nominalHz * abs(orders[count]) * durationS) as i32
    const binsPerHz = this.bins / this.rateHz
    const zeroBin = f32x4.splat((this.placeOf(0) + ROUNDER) as f32)
    const zeroRest = f32x4.splat((this.placeOf(0) + ROUNDER - f32x4.extract_lane(zeroBin, 0)) as f32)
    const lastBin = i32x4.splat(this.bins - 1)
    const one = f32x4.splat(1)
    const power = this.power
    const lanes = take(32)
    let step = -steps
    do {
      for (let lane = 0; lane < 4; lane++)
        store<f32>(lanes + (lane << 2), (nominalHz * (1 + (WANDER * (step + lane)) / steps) * binsPerHz) as f32)
      const apart = v128.load(lanes)
      let scores = f32x4.splat(0)
      let octaves = scores
      let lines = i32x4.splat(0)
      let highest = lines
      let tooth = teeth
      do {
        const rounded = f32x4.add(f32x4.add(f32x4.mul(apart, v128.load32_splat(tooth)), zeroRest), zeroBin)
        const bins = i32x4.sub(rounded, f32x4.splat(ROUNDER as f32))
        highest = i32x4.max_u(highest, bins)
        const offsets = i32x4.shl(i32x4.min_u(bins, lastBin), 2)
        let heard = v128.load32_zero(power + i32x4.extract_lane(offsets, 0))
        heard = v128.load32_lane(power + i32x4.extract_lane(offsets, 1), heard, 1)
        heard = v128.load32_lane(power + i32x4.extract_lane(offsets, 2), heard, 2)
        heard = v128.load32_lane(power + i32x4.extract_lane(offsets, 3), heard, 3)
        const ratios = f32x4.mul(heard, v128.load32_splat(tooth, 4))
        scores = f32x4.add(scores, f32x4.pmin(ratios, one))
        lines = i32x4.sub(lines, f32x4.gt(ratios, one))
        // A float's bits, read as a whole number, rise by 2²³ an octave.
        octaves = f32x4.add(octaves, f32x4.convert_i32x4_s(i32x4.sub(f32x4.pmax(ratios, one), one)))
        tooth += 8
      } while (tooth < teeth + (count << 3))
      v128.store(lanes, f32x4.add(scores, f32x4.mul(octaves, f32x4.splat(SCORE_PER_OCTAVE / 8388608))))
      v128.store(lanes, v128.and(lines, i32x4.le_u(highest, lastBin)), 16)
      for (let lane = 0; lane < 4 && step + lane <= steps; lane++) {
        const score = load<f32>(lanes + (lane << 2)) - count / this.overMean
        if (load<i32>(lanes + (lane << 2), 16) === 0 || !(score > this.score)) continue
        this.mainsHz = nominalHz * (1 + (WANDER * (step + lane)) / steps)
        this.score = score
        this.lines = load<i32>(lanes + (lane << 2), 16)
      }
      step += 4
    } while (step <= steps)
  }

  /**
   * Whether most of the first so many odd or even harmonics are there, since hum fades with its order. Or else, whether
   * lines too faint to stand out alone do so together, and what lies between them does not.
   */
  hasHarmonics(orders: Doubles, parity: i32): bool {
    let count = 0
    let clear = 0
    let onLines: f64 = 0
    let between: f64 = 0
    for (let k = 1; k <= (orders[0] as i32); k++) {
      const order = orders[k]
      if (((order as i32) & 1) !== parity) continue
      count++
      if (this.isClear(order) && ++clear >= FEWEST_LINES && clear >= LEAST_SHARE * count) return true
      const least = this.leastAt(order * this.mainsHz)
      onLines += min(1, this.powerAt(order * this.mainsHz) / least)
      between += min(1, this.powerAt((order + 0.5) * this.mainsHz) / least)
    }
    const freedom = 2 * this.independentInputs
    const unit = freedom * this.overMean
    return (
      count > FEWEST_LINES &&
      chiSquareSigmas(unit * onLines, freedom * count) > POOLED_SIGMAS &&
      chiSquareSigmas(unit * between, freedom * count) < 2
    )
  }
}

/**
 * The result is the mains frequency, or 0 if there is no comb. Then comes the number of harmonics in the baseband that may
 * hold hum, and for each its order, and 1 if it stands clear of the noise in the passband.
 */
export function findComb(
  power: usize,
  bins: i32,
  rateHz: f64,
  centreHz: f64,
  passHz: f64,
  durationS: f64,
  inputs: f64,
  independentInputs: f64,
  colours: Doubles,
  blocks: i32,
  firstBlockHz: f64,
  blockHz: f64,
  work: usize,
): Doubles {
  workFrom(work)
  const none = zeros(1)
  const overMean = lineRatio(independentInputs)
  // Most windows end here, at a small part of the cost.
  if (blocks === 0 && countRises(power, bins, (inputs * overMean) as f32) < FEWEST_LINES) return none
  const spectrum = changetype<Spectrum>(zeros(offsetof<Spectrum>() >> 2))
  spectrum.power = power
  spectrum.bins = bins
  spectrum.rateHz = rateHz
  spectrum.centreHz = centreHz
  spectrum.passHz = passHz
  spectrum.inputs = inputs
  spectrum.independentInputs = independentInputs
  spectrum.overMean = overMean
  spectrum.colours = colours
  spectrum.blocks = blocks
  spectrum.firstBlockHz = firstBlockHz
  spectrum.blockHz = blockHz
  spectrum.tryCombs(LOWER_MAINS_HZ, durationS)
  spectrum.tryCombs(UPPER_MAINS_HZ, durationS)
  // A lone tone scores about 1, and the faintest comb that can pass scores more than twice that.
  if (spectrum.lines < FEWEST_LINES && spectrum.score < 2) return none
  const inside = spectrum.ordersWithin(spectrum.mainsHz, passHz)
  // A load that draws alike on both half cycles makes only odd harmonics, and a rectifier's ripple only even ones.
  const hasEven = spectrum.hasHarmonics(inside, 0)
  const hasOdd = spectrum.hasHarmonics(inside, 1)
  if (!hasEven && !hasOdd) return none
  const orders = spectrum.ordersWithin(spectrum.mainsHz, rateHz / 2)
  const out = zeros(2 + 2 * (orders[0] as i32))
  let count = 0
  for (let k = 1; k <= (orders[0] as i32); k++) {
    const order = orders[k]
    const isClear = spectrum.isClear(order)
    if (!isClear && !((order as i32) & 1 ? hasOdd : hasEven)) continue
    out[2 * ++count] = order
    if (!isClear || abs(order * spectrum.mainsHz - centreHz) > passHz) continue
    out[2 * count + 1] = 1
    out[0] = spectrum.mainsHz
  }
  out[1] = count
  return out
}
