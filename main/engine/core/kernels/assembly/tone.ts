import { across, along, times } from './complex'
import { Doubles, take, workFrom, zeros } from './scratch'

function cosines(rad: v128): v128 {
  return f64x2(Math.cos(f64x2.extract_lane(rad, 0)), Math.cos(f64x2.extract_lane(rad, 1)))
}

function sines(rad: v128): v128 {
  return f64x2(Math.sin(f64x2.extract_lane(rad, 0)), Math.sin(f64x2.extract_lane(rad, 1)))
}

function timesRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm))
}

function timesIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe))
}

/** Writes exp(j(phase + rate·i + bend·i²)) for i from 0 as re, im pairs, two at a time, so up to one beyond `count`. */
export function chirp(count: i32, phase: f64, rate: f64, bend: f64, out: usize): void {
  const phases = f64x2(phase, phase + rate + bend)
  const steps = f64x2(2 * rate + 4 * bend, 2 * rate + 8 * bend)
  let re = cosines(phases)
  let im = sines(phases)
  let stepRe = cosines(steps)
  let stepIm = sines(steps)
  const bendRe = cosines(f64x2.splat(8 * bend))
  const bendIm = sines(f64x2.splat(8 * bend))
  for (let i = 0; i < count; i += 2) {
    v128.store(out, v128.shuffle<f32>(f32x4.demote_f64x2_zero(re), f32x4.demote_f64x2_zero(im), 0, 4, 1, 5))
    const nextRe = inline.always(timesRe(re, im, stepRe, stepIm))
    im = inline.always(timesIm(re, im, stepRe, stepIm))
    re = nextRe
    const nextStepRe = inline.always(timesRe(stepRe, stepIm, bendRe, bendIm))
    stepIm = inline.always(timesIm(stepRe, stepIm, bendRe, bendIm))
    stepRe = nextStepRe
    out += 16
  }
}

/** Writes mean − swing·cos over one turn, as a complex sequence. */
export function cosineTaper(count: i32, mean: f32, swing: f32, out: usize): void {
  chirp(count, Math.PI / count, (2 * Math.PI) / count, 0, out)
  for (const end = out + (count << 3); out < end; out += 8) {
    store<f32>(out, mean - swing * load<f32>(out))
    store<f32>(out, 0, 4)
  }
}

/** Multiplies samples by a complex sequence and sums them in `blocks` consecutive runs of near-equal length. */
export function project(samples: usize, half: usize, count: i32, sequence: usize, blocks: i32, out: usize): void {
  for (let block = 0; block < blocks; block++) {
    const from = (((block as i64) * count) / blocks) as usize
    const to = ((((block + 1) as i64) * count) / blocks) as usize
    for (let group: usize = 0; group < half; group += 16) {
      let re = f32x4.splat(0)
      let im = re
      for (let i = from; i < to; i++) {
        const cos = v128.load32_splat(sequence + (i << 3))
        const sin = v128.load32_splat(sequence + (i << 3), 4)
        const x = v128.load(samples + 2 * half * i + group)
        const y = v128.load(samples + 2 * half * i + group + half)
        re = f32x4.add(re, f32x4.sub(f32x4.mul(x, cos), f32x4.mul(y, sin)))
        im = f32x4.add(im, f32x4.add(f32x4.mul(x, sin), f32x4.mul(y, cos)))
      }
      v128.store(out + group, re)
      v128.store(out + group + half, im)
    }
    out += 2 * half
  }
}

/** Writes the samples plus a complex sequence, with the amplitude of each input given as one complex sample. */
export function addTone(
  samples: usize,
  half: usize,
  count: usize,
  sequence: usize,
  amplitudes: usize,
  out: usize,
): void {
  for (let group: usize = 0; group < half; group += 16) {
    const re = v128.load(amplitudes + group)
    const im = v128.load(amplitudes + group + half)
    for (let i: usize = 0; i < count; i++) {
      const cos = v128.load32_splat(sequence + (i << 3))
      const sin = v128.load32_splat(sequence + (i << 3), 4)
      const at = half * 2 * i + group
      v128.store(out + at, f32x4.add(v128.load(samples + at), f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin))))
      v128.store(
        out + at + half,
        f32x4.add(v128.load(samples + at + half), f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos))),
      )
    }
  }
}

/**
 * The weighted power, summed over the inputs, of block sums turned by exp(−j·(rate·t + bend·t²)), where t runs from −½
 * to ½ across them. Its derivatives follow it, by rate, bend, rate twice, both, and bend twice.
 */
export function chirpPower(
  sums: usize,
  half: usize,
  blocks: i32,
  weights: usize,
  rate: f64,
  bend: f64,
  work: usize,
): Doubles {
  workFrom(work)
  const out = zeros(6)
  const turns = take((blocks + 1) << 3)
  const step = 1.0 / blocks
  const first = (step - 1) / 2
  chirp(blocks, -(rate + bend * first) * first, -(rate + 2 * bend * first) * step, -bend * step * step, turns)
  for (let lane: usize = 0; lane < half; lane += 4) {
    const weight = load<f32>(weights + lane) as f64
    if (weight === 0) continue
    // Sums with each power of t.
    let plain = f64x2.splat(0)
    let by1 = plain
    let by2 = plain
    let by3 = plain
    let by4 = plain
    let t = f64x2.splat(first)
    let at = sums + lane
    let turn = turns
    do {
      const heard = f64x2.promote_low_f32x4(v128.load32_lane(at + half, v128.load32_zero(at), 1))
      let z = inline.always(times(heard, f64x2.promote_low_f32x4(v128.load64_zero(turn))))
      plain = f64x2.add(plain, z)
      z = f64x2.mul(z, t)
      by1 = f64x2.add(by1, z)
      z = f64x2.mul(z, t)
      by2 = f64x2.add(by2, z)
      z = f64x2.mul(z, t)
      by3 = f64x2.add(by3, z)
      by4 = f64x2.add(by4, f64x2.mul(z, t))
      t = f64x2.add(t, f64x2.splat(step))
      at += 2 * half
      turn += 8
    } while (turn < turns + (blocks << 3))
    out.add(0, weight * along(plain, plain))
    out.add(1, 2 * weight * across(plain, by1))
    out.add(2, 2 * weight * across(plain, by2))
    out.add(3, 2 * weight * (along(by1, by1) - along(plain, by2)))
    out.add(4, 2 * weight * (along(by1, by2) - along(plain, by3)))
    out.add(5, 2 * weight * (along(by2, by2) - along(plain, by4)))
  }
  return out
}
