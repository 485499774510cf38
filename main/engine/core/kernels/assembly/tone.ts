/** Writes exp(j(phase + rate·i + bend·i²)) for i from 0 as re, im pairs. */
export function chirp(count: i32, phase: f64, rate: f64, bend: f64, out: usize): void {
  let re = Math.cos(phase)
  let im = Math.sin(phase)
  let stepRe = Math.cos(rate + bend)
  let stepIm = Math.sin(rate + bend)
  const bendRe = Math.cos(2 * bend)
  const bendIm = Math.sin(2 * bend)
  for (let i = 0; i < count; i++) {
    store<f32>(out, re as f32)
    store<f32>(out, im as f32, 4)
    const nextRe = re * stepRe - im * stepIm
    im = re * stepIm + im * stepRe
    re = nextRe
    const nextStepRe = stepRe * bendRe - stepIm * bendIm
    stepIm = stepRe * bendIm + stepIm * bendRe
    stepRe = nextStepRe
    out += 8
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

/** Adds a complex sequence to the samples, with the amplitude of each input given as one complex sample. */
export function addTone(samples: usize, half: usize, count: usize, sequence: usize, amplitudes: usize): void {
  for (let group: usize = 0; group < half; group += 16) {
    const re = v128.load(amplitudes + group)
    const im = v128.load(amplitudes + group + half)
    for (let i: usize = 0; i < count; i++) {
      const cos = v128.load32_splat(sequence + (i << 3))
      const sin = v128.load32_splat(sequence + (i << 3), 4)
      const at = samples + 2 * half * i + group
      v128.store(at, f32x4.add(v128.load(at), f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin))))
      v128.store(at + half, f32x4.add(v128.load(at + half), f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos))))
    }
  }
}
