// What samples hold along one vector across the inputs, which is laid out like a complex sample.

/** vᴴ·x in lanes 0 (re) and 1 (im), and again in 2 and 3. */
function along(sample: usize, half: usize, vector: usize): v128 {
  let re = f32x4.splat(0)
  let im = re
  for (let group: usize = 0; group < half; group += 16) {
    const a = v128.load(vector + group)
    const b = v128.load(vector + group + half)
    const x = v128.load(sample + group)
    const y = v128.load(sample + group + half)
    re = f32x4.add(re, f32x4.add(f32x4.mul(a, x), f32x4.mul(b, y)))
    im = f32x4.add(im, f32x4.sub(f32x4.mul(a, y), f32x4.mul(b, x)))
  }
  const halves = f32x4.add(v128.shuffle<f32>(re, im, 0, 4, 1, 5), v128.shuffle<f32>(re, im, 2, 6, 3, 7))
  return f32x4.add(halves, v128.shuffle<f64>(halves, halves, 1, 0))
}

/** Multiplies each input by its gain. There is one for each lane. */
export function scaleInputs(samples: usize, half: usize, count: usize, gains: usize): void {
  for (const end = samples + half * 2 * count; samples < end; samples += half) {
    for (let group: usize = 0; group < half; group += 16)
      v128.store(samples + group, f32x4.mul(v128.load(samples + group), v128.load(gains + group)))
  }
}

/** Adds factor·v·vᴴ·x to every sample x. */
export function addAlong(samples: usize, half: usize, count: i32, vector: usize, factor: f32): void {
  for (let i = 0; i < count; i++, samples += 2 * half) {
    const amplitude = f32x4.mul(inline.always(along(samples, half, vector)), f32x4.splat(factor))
    const re = v128.shuffle<f32>(amplitude, amplitude, 0, 0, 0, 0)
    const im = v128.shuffle<f32>(amplitude, amplitude, 1, 1, 1, 1)
    for (let group: usize = 0; group < half; group += 16) {
      const a = v128.load(vector + group)
      const b = v128.load(vector + group + half)
      const at = samples + group
      v128.store(at, f32x4.add(v128.load(at), f32x4.sub(f32x4.mul(a, re), f32x4.mul(b, im))))
      v128.store(at + half, f32x4.add(v128.load(at + half), f32x4.add(f32x4.mul(a, im), f32x4.mul(b, re))))
    }
  }
}

/** Takes |vᴴ·x|² of every sample x from its power. */
export function subtractAlong(samples: usize, half: usize, count: i32, vector: usize, powers: usize): void {
  for (let i = 0; i < count; i++, samples += 2 * half, powers += 4) {
    const amplitude = inline.always(along(samples, half, vector))
    const squares = f32x4.mul(amplitude, amplitude)
    store<f32>(powers, load<f32>(powers) - f32x4.extract_lane(squares, 0) - f32x4.extract_lane(squares, 1))
  }
}
