// Both filters are symmetric: one side of the taps is given, an even number, with the middle tap halved. Between
// them, each group of four inputs has its own run of samples, each 16 bytes of real and 16 of imaginary parts.

/** Q is filtered as a real signal after I, and then added a quarter turn ahead. */
function putRotated(out: usize, re: v128, im: v128, rotation: usize, isQ: bool): void {
  const cos = v128.load32_splat(rotation)
  const sin = v128.load32_splat(rotation, 4)
  const x = f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin))
  const y = f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos))
  if (isQ) {
    v128.store(out, f32x4.sub(v128.load(out), y))
    v128.store(out, f32x4.add(v128.load(out, 16), x), 16)
  } else {
    v128.store(out, x)
    v128.store(out, y, 16)
  }
}

/** Turns four real inputs by `rotations`, unfiltered. */
export function mix(frames: usize, count: i32, rotations: usize, isQ: bool, out: usize): void {
  for (let i = 0; i < count; i++, frames += 16, rotations += 8, out += 32)
    inline.always(putRotated(out, v128.load(frames), f32x4.splat(0), rotations, isQ))
}

/**
 * Band-pass filters four real inputs at every `step`th frame, turns each result by its entry of `rotations`, and
 * puts it in `out`. Each tap is a re and an im vector. Two outputs share the taps' loads: `count` must be even.
 */
export function mixDecimate(
  centre: usize,
  step: usize,
  count: i32,
  taps: usize,
  sideTaps: usize,
  rotations: usize,
  isQ: bool,
  out: usize,
): void {
  const stepBytes = step << 4
  const tapsEnd = taps + (sideTaps << 5)
  for (let i = 0; i < count; i += 2) {
    let re0 = f32x4.splat(0)
    let im0 = re0
    let re1 = re0
    let im1 = re0
    let late = centre
    let early = centre - 16
    for (let tap = taps; tap < tapsEnd; tap += 64) {
      const nearRe = v128.load(tap)
      const nearIm = v128.load(tap, 16)
      const farRe = v128.load(tap, 32)
      const farIm = v128.load(tap, 48)
      let a = v128.load(late)
      let b = v128.load(early, 16)
      let c = v128.load(late, 16)
      let d = v128.load(early)
      re0 = f32x4.add(re0, f32x4.add(f32x4.mul(f32x4.add(a, b), nearRe), f32x4.mul(f32x4.add(c, d), farRe)))
      im0 = f32x4.add(im0, f32x4.add(f32x4.mul(f32x4.sub(a, b), nearIm), f32x4.mul(f32x4.sub(c, d), farIm)))
      const nextLate = late + stepBytes
      const nextEarly = early + stepBytes
      a = v128.load(nextLate)
      b = v128.load(nextEarly, 16)
      c = v128.load(nextLate, 16)
      d = v128.load(nextEarly)
      re1 = f32x4.add(re1, f32x4.add(f32x4.mul(f32x4.add(a, b), nearRe), f32x4.mul(f32x4.add(c, d), farRe)))
      im1 = f32x4.add(im1, f32x4.add(f32x4.mul(f32x4.sub(a, b), nearIm), f32x4.mul(f32x4.sub(c, d), farIm)))
      late += 32
      early -= 32
    }
    inline.always(putRotated(out, re0, im0, rotations, isQ))
    inline.always(putRotated(out + 32, re1, im1, rotations + 8, isQ))
    centre += 2 * stepBytes
    rotations += 16
    out += 64
  }
}

function putWhole(out: usize, early: usize, re: v128, im: v128, unit: v128, rotation: usize, isQ: bool): void {
  const x = f32x4.add(f32x4.convert_i32x4_s(re), f32x4.convert_i32x4_s(v128.load(early)))
  const y = f32x4.add(f32x4.convert_i32x4_s(im), f32x4.convert_i32x4_s(v128.load(early, 16)))
  inline.always(putRotated(out, f32x4.mul(x, unit), f32x4.mul(y, unit), rotation, isQ))
}

const EARLY_SUMS = memory.data(128, 16)

/**
 * As `mixDecimate`, on what `pairUp` made, in whole numbers worth `unit` each: one instruction then takes two taps.
 * Lanes beyond `inputs` come out as zero.
 * There are two tables of all the taps, for even and for odd outputs. `count` must be a multiple of 8.
 * Each half of a table has its own sums, which lets the taps have one bit more.
 */
export function mixDecimatePairs(
  pairs: usize,
  step: usize,
  count: usize,
  taps: usize,
  tapPairs: usize,
  unit: f32,
  inputs: i32,
  rotations: usize,
  isQ: bool,
  out: usize,
): void {
  const units = v128.and(f32x4.splat(unit), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(inputs)))
  const apart = step << 4
  for (let i: usize = 0; i < count; i += i & 1 ? 7 : 1) {
    let at = pairs + (((i * step) >> 1) << 4)
    let tap = taps + (i & 1) * (tapPairs << 5)
    for (let isLate = 0; ; isLate = 1) {
      let re0 = i32x4.splat(0)
      let im0 = re0
      let re1 = re0
      let im1 = re0
      let re2 = re0
      let im2 = re0
      let re3 = re0
      let im3 = re0
      const end = tap + (tapPairs << 4)
      do {
        const re = v128.load(tap)
        const im = v128.load(tap, 16)
        let x = v128.load(at)
        re0 = i32x4.add(re0, i32x4.dot_i16x8_s(x, re))
        im0 = i32x4.add(im0, i32x4.dot_i16x8_s(x, im))
        x = v128.load(at + apart)
        re1 = i32x4.add(re1, i32x4.dot_i16x8_s(x, re))
        im1 = i32x4.add(im1, i32x4.dot_i16x8_s(x, im))
        x = v128.load(at + 2 * apart)
        re2 = i32x4.add(re2, i32x4.dot_i16x8_s(x, re))
        im2 = i32x4.add(im2, i32x4.dot_i16x8_s(x, im))
        x = v128.load(at + 3 * apart)
        re3 = i32x4.add(re3, i32x4.dot_i16x8_s(x, re))
        im3 = i32x4.add(im3, i32x4.dot_i16x8_s(x, im))
        tap += 32
        at += 16
      } while (tap < end)
      if (isLate) {
        const to = out + (i << 5)
        const rotation = rotations + (i << 3)
        inline.always(putWhole(to, EARLY_SUMS, re0, im0, units, rotation, isQ))
        inline.always(putWhole(to + 64, EARLY_SUMS + 32, re1, im1, units, rotation + 16, isQ))
        inline.always(putWhole(to + 128, EARLY_SUMS + 64, re2, im2, units, rotation + 32, isQ))
        inline.always(putWhole(to + 192, EARLY_SUMS + 96, re3, im3, units, rotation + 48, isQ))
        break
      }
      v128.store(EARLY_SUMS, re0)
      v128.store(EARLY_SUMS, im0, 16)
      v128.store(EARLY_SUMS, re1, 32)
      v128.store(EARLY_SUMS, im1, 48)
      v128.store(EARLY_SUMS, re2, 64)
      v128.store(EARLY_SUMS, im2, 80)
      v128.store(EARLY_SUMS, re3, 96)
      v128.store(EARLY_SUMS, im3, 112)
    }
  }
}

/** Copies four complex inputs into their lanes of `out`. */
export function toLanes(samples: usize, count: i32, out: usize, half: usize): void {
  for (let i = 0; i < count; i++, samples += 32, out += 2 * half) {
    v128.store(out, v128.load(samples))
    v128.store(out + half, v128.load(samples, 16))
  }
}

/**
 * Low-pass filters four complex inputs at every `step`th sample, into their lanes of `out`. For each phase of the step,
 * `taps` has a whole number and then that many taps, `step` apart. It makes two outputs at once, so up to one beyond `count`.
 */
export function decimate(centre: usize, step: usize, count: i32, taps: usize, out: usize, half: usize): void {
  const stepBytes = step << 5
  for (let i = 0; i < count; i += 2, centre += 2 * stepBytes, out += 4 * half) {
    let re0 = f32x4.splat(0)
    let im0 = re0
    let re1 = re0
    let im1 = re0
    for (let phase: usize = 0, tap = taps; phase < stepBytes; phase += 32) {
      let late = centre + phase
      let early = centre - phase + stepBytes
      // Each sample serves one output at this tap, and the other at the next.
      let lateRe = v128.load(late)
      let lateIm = v128.load(late, 16)
      let earlyRe = v128.load(early)
      let earlyIm = v128.load(early, 16)
      const end = tap + 4 + (load<usize>(tap) << 2)
      for (tap += 4; tap < end; tap += 4) {
        const weight = v128.load32_splat(tap)
        late += stepBytes
        early -= stepBytes
        const laterRe = v128.load(late)
        const laterIm = v128.load(late, 16)
        re1 = f32x4.add(re1, f32x4.mul(f32x4.add(laterRe, earlyRe), weight))
        im1 = f32x4.add(im1, f32x4.mul(f32x4.add(laterIm, earlyIm), weight))
        earlyRe = v128.load(early)
        earlyIm = v128.load(early, 16)
        re0 = f32x4.add(re0, f32x4.mul(f32x4.add(lateRe, earlyRe), weight))
        im0 = f32x4.add(im0, f32x4.mul(f32x4.add(lateIm, earlyIm), weight))
        lateRe = laterRe
        lateIm = laterIm
      }
    }
    v128.store(out, re0)
    v128.store(out + half, im0)
    v128.store(out + 2 * half, re1)
    v128.store(out + 3 * half, im1)
  }
}
