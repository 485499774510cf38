function addRotated(out: usize, half: usize, re: v128, im: v128, rotation: usize): void {
  const cos = v128.load32_splat(rotation)
  const sin = v128.load32_splat(rotation, 4)
  v128.store(out, f32x4.add(v128.load(out), f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin))))
  v128.store(out + half, f32x4.add(v128.load(out + half), f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos))))
}

/**
 * Band-pass filters four real inputs at every `step`th frame, turns each result by its entry of `rotations`, and
 * adds it to `out`. The taps are conjugate-symmetric, so only one side is given, as re and im vectors, with the
 * middle tap halved. Two outputs are formed at once to share the taps' loads: `count` must be even.
 */
export function mixDecimate(
  centre: usize,
  step: usize,
  count: i32,
  taps: usize,
  sideTaps: usize,
  rotations: usize,
  out: usize,
  half: usize,
): void {
  const stepBytes = step << 4
  const tapsEnd = taps + (sideTaps << 5)
  for (let i = 0; i < count; i += 2) {
    let re0 = f32x4.splat(0)
    let im0 = re0
    let re1 = re0
    let im1 = re0
    let late = centre
    let early = centre
    for (let tap = taps; tap < tapsEnd; tap += 32) {
      const tapRe = v128.load(tap)
      const tapIm = v128.load(tap, 16)
      const late0 = v128.load(late)
      const early0 = v128.load(early)
      const late1 = v128.load(late + stepBytes)
      const early1 = v128.load(early + stepBytes)
      re0 = f32x4.add(re0, f32x4.mul(f32x4.add(late0, early0), tapRe))
      im0 = f32x4.add(im0, f32x4.mul(f32x4.sub(late0, early0), tapIm))
      re1 = f32x4.add(re1, f32x4.mul(f32x4.add(late1, early1), tapRe))
      im1 = f32x4.add(im1, f32x4.mul(f32x4.sub(late1, early1), tapIm))
      late += 16
      early -= 16
    }
    addRotated(out, half, re0, im0, rotations)
    addRotated(out + 2 * half, half, re1, im1, rotations + 8)
    centre += 2 * stepBytes
    rotations += 16
    out += 4 * half
  }
}

/** Low-pass filters complex samples at every `step`th one. One side of the taps is given, the middle tap halved. */
export function decimate(
  centre: usize,
  half: usize,
  step: usize,
  count: i32,
  taps: usize,
  sideTaps: usize,
  out: usize,
): void {
  const stride = 2 * half
  const tapsEnd = taps + (sideTaps << 2)
  for (let i = 0; i < count; i++) {
    for (let group: usize = 0; group < half; group += 16) {
      let re = f32x4.splat(0)
      let im = re
      let late = centre + group
      let early = late
      for (let tap = taps; tap < tapsEnd; tap += 4) {
        const weight = v128.load32_splat(tap)
        re = f32x4.add(re, f32x4.mul(f32x4.add(v128.load(late), v128.load(early)), weight))
        im = f32x4.add(im, f32x4.mul(f32x4.add(v128.load(late + half), v128.load(early + half)), weight))
        late += stride
        early -= stride
      }
      v128.store(out + group, re)
      v128.store(out + group + half, im)
    }
    centre += step * stride
    out += stride
  }
}
