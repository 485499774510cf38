// FFT libraries take one signal at a time, out of its own memory. This one takes four inputs where they lie.

function storeTurned(at: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load32_splat(twiddle)
  const sin = v128.load32_splat(twiddle, 4)
  v128.store(at, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)))
  v128.store(at, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)), 16)
}

/** In place, radix 2², decimation in frequency. Bins come out in bit-reversed order. */
function transform(work: usize, size: usize, twiddles: usize): void {
  const end = work + (size << 5)
  let span = size
  for (; span >= 4; span >>= 2) {
    const quarter = span << 3
    const twiddleStep = (size / span) << 3
    for (let block = work; block < end; block += span << 5) {
      let twiddle: usize = 0
      for (let a = block; a < block + quarter; a += 32) {
        const b = a + quarter
        const c = b + quarter
        const d = c + quarter
        const sumRe = f32x4.add(v128.load(a), v128.load(c))
        const sumIm = f32x4.add(v128.load(a, 16), v128.load(c, 16))
        const gapRe = f32x4.sub(v128.load(a), v128.load(c))
        const gapIm = f32x4.sub(v128.load(a, 16), v128.load(c, 16))
        const oddRe = f32x4.add(v128.load(b), v128.load(d))
        const oddIm = f32x4.add(v128.load(b, 16), v128.load(d, 16))
        const turnRe = f32x4.sub(v128.load(b, 16), v128.load(d, 16))
        const turnIm = f32x4.sub(v128.load(d), v128.load(b))
        v128.store(a, f32x4.add(sumRe, oddRe))
        v128.store(a, f32x4.add(sumIm, oddIm), 16)
        storeTurned(b, f32x4.sub(sumRe, oddRe), f32x4.sub(sumIm, oddIm), twiddles + 2 * twiddle)
        storeTurned(c, f32x4.add(gapRe, turnRe), f32x4.add(gapIm, turnIm), twiddles + twiddle)
        storeTurned(d, f32x4.sub(gapRe, turnRe), f32x4.sub(gapIm, turnIm), twiddles + 3 * twiddle)
        twiddle += twiddleStep
      }
    }
  }
  if (span < 2) return
  for (let a = work; a < end; a += 64) {
    const re = v128.load(a)
    const im = v128.load(a, 16)
    const nextRe = v128.load(a, 32)
    const nextIm = v128.load(a, 48)
    v128.store(a, f32x4.add(re, nextRe))
    v128.store(a, f32x4.add(im, nextIm), 16)
    v128.store(a, f32x4.sub(re, nextRe), 32)
    v128.store(a, f32x4.sub(im, nextIm), 48)
  }
}

function taperAndTransform(
  samples: usize,
  half: usize,
  count: usize,
  taper: usize,
  size: usize,
  twiddles: usize,
  work: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    storeTurned(work + (i << 5), v128.load(samples), v128.load(samples + half), taper + (i << 3))
    samples += 2 * half
  }
  memory.fill(work + (count << 5), 0, (size - count) << 5)
  transform(work, size, twiddles)
}

/** The complex spectrum of samples times a complex taper, padded to `size`. `order` gives each bin's place. */
export function spectrum(
  samples: usize,
  half: usize,
  count: usize,
  taper: usize,
  size: usize,
  twiddles: usize,
  order: usize,
  work: usize,
  out: usize,
): void {
  for (let group: usize = 0; group < half; group += 16) {
    taperAndTransform(samples + group, half, count, taper, size, twiddles, work)
    for (let bin: usize = 0; bin < size; bin++) {
      const from = work + ((load<u32>(order + (bin << 2)) as usize) << 5)
      v128.store(out + 2 * half * bin + group, v128.load(from))
      v128.store(out + 2 * half * bin + group + half, v128.load(from, 16))
    }
  }
}

/** As `spectrum`, but squared magnitudes: `half` bytes for each bin. */
export function powerSpectrum(
  samples: usize,
  half: usize,
  count: usize,
  taper: usize,
  size: usize,
  twiddles: usize,
  order: usize,
  work: usize,
  out: usize,
): void {
  for (let group: usize = 0; group < half; group += 16) {
    taperAndTransform(samples + group, half, count, taper, size, twiddles, work)
    for (let bin: usize = 0; bin < size; bin++) {
      const from = work + ((load<u32>(order + (bin << 2)) as usize) << 5)
      const re = v128.load(from)
      const im = v128.load(from, 16)
      v128.store(out + half * bin + group, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)))
    }
  }
}
