// Both filters are symmetric: one side of the taps is given, an even number, with the middle tap halved. Between
// them, each group of four inputs has its own run of samples, each 16 bytes of real and 16 of imaginary parts.

function addRotated(out: usize, re: v128, im: v128, rotation: usize): void {
  const cos = v128.load32_splat(rotation)
  const sin = v128.load32_splat(rotation, 4)
  v128.store(out, f32x4.add(v128.load(out), f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin))))
  v128.store(out, f32x4.add(v128.load(out, 16), f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos))), 16)
}

/**
 * Band-pass filters four real inputs at every `step`th frame, turns each result by its entry of `rotations`, and
 * adds it to `out`. Each tap is a re and an im vector. Two outputs share the taps' loads: `count` must be even.
 */
export function mixDecimate(
  centre: usize,
  step: usize,
  count: i32,
  taps: usize,
  sideTaps: usize,
  rotations: usize,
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
    addRotated(out, re0, im0, rotations)
    addRotated(out + 32, re1, im1, rotations + 8)
    centre += 2 * stepBytes
    rotations += 16
    out += 64
  }
}

/** Low-pass filters four complex inputs at every `step`th sample, into their lanes of `out`. */
export function decimate(
  centre: usize,
  step: usize,
  count: i32,
  taps: usize,
  sideTaps: usize,
  out: usize,
  half: usize,
): void {
  const tapsEnd = taps + (sideTaps << 2)
  for (let i = 0; i < count; i++) {
    let re = f32x4.splat(0)
    let im = re
    let late = centre
    let early = centre - 32
    for (let tap = taps; tap < tapsEnd; tap += 8) {
      const near = v128.load32_splat(tap)
      const far = v128.load32_splat(tap, 4)
      const nearRe = f32x4.mul(f32x4.add(v128.load(late), v128.load(early, 32)), near)
      const nearIm = f32x4.mul(f32x4.add(v128.load(late, 16), v128.load(early, 48)), near)
      re = f32x4.add(re, f32x4.add(nearRe, f32x4.mul(f32x4.add(v128.load(late, 32), v128.load(early)), far)))
      im = f32x4.add(im, f32x4.add(nearIm, f32x4.mul(f32x4.add(v128.load(late, 48), v128.load(early, 16)), far)))
      late += 64
      early -= 64
    }
    v128.store(out, re)
    v128.store(out + half, im)
    centre += step << 5
    out += 2 * half
  }
}
