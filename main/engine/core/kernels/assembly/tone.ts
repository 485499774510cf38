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
 * The weighted power, summed over the inputs, of block sums turned by exp(j(phase + rate·i + bend·i²)). A climb takes
 * small differences of it, so it is in double precision. `work` is 16 bytes for each block.
 */
export function chirpPower(
  sums: usize,
  half: usize,
  blocks: usize,
  weights: usize,
  phase: f64,
  rate: f64,
  bend: f64,
  work: usize,
): f64 {
  let cos = Math.cos(phase)
  let sin = Math.sin(phase)
  let stepCos = Math.cos(rate + bend)
  let stepSin = Math.sin(rate + bend)
  const bendCos = Math.cos(2 * bend)
  const bendSin = Math.sin(2 * bend)
  const end = work + (blocks << 4)
  for (let at = work; at < end; at += 16) {
    store<f64>(at, cos)
    store<f64>(at, sin, 8)
    const nextCos = cos * stepCos - sin * stepSin
    sin = cos * stepSin + sin * stepCos
    cos = nextCos
    const nextStepCos = stepCos * bendCos - stepSin * bendSin
    stepSin = stepCos * bendSin + stepSin * bendCos
    stepCos = nextStepCos
  }
  let total = f64x2.splat(0)
  for (let lane: usize = 0; lane < half; lane += 8) {
    let re = f64x2.splat(0)
    let im = re
    for (let at = work, from = sums + lane; at < end; at += 16, from += 2 * half) {
      const x = f64x2.promote_low_f32x4(v128.load64_zero(from))
      const y = f64x2.promote_low_f32x4(v128.load64_zero(from + half))
      re = f64x2.add(re, inline.always(timesRe(x, y, v128.load64_splat(at), v128.load64_splat(at, 8))))
      im = f64x2.add(im, inline.always(timesIm(x, y, v128.load64_splat(at), v128.load64_splat(at, 8))))
    }
    const weight = f64x2.promote_low_f32x4(v128.load64_zero(weights + lane))
    total = f64x2.add(total, f64x2.mul(weight, f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im))))
  }
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1)
}
