// FFT libraries take one signal at a time, out of its own memory. This one takes four inputs where they lie.
import { squared } from './power'

function storeTurned(at: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load32_splat(twiddle)
  const sin = v128.load32_splat(twiddle, 4)
  v128.store(at, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)))
  v128.store(at, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)), 16)
}

/** One radix-2² stage over `span` points. */
function butterflies(work: usize, span: usize, twiddles: usize): void {
  const quarter = span << 3
  const end = work + quarter
  let twiddle: usize = 0
  let a = work
  do {
    const b = a + quarter
    const c = b + quarter
    const d = c + quarter
    const aRe = v128.load(a)
    const aIm = v128.load(a, 16)
    const cRe = v128.load(c)
    const cIm = v128.load(c, 16)
    const bRe = v128.load(b)
    const bIm = v128.load(b, 16)
    const dRe = v128.load(d)
    const dIm = v128.load(d, 16)
    const sumRe = f32x4.add(aRe, cRe)
    const sumIm = f32x4.add(aIm, cIm)
    const gapRe = f32x4.sub(aRe, cRe)
    const gapIm = f32x4.sub(aIm, cIm)
    const oddRe = f32x4.add(bRe, dRe)
    const oddIm = f32x4.add(bIm, dIm)
    const turnRe = f32x4.sub(bIm, dIm)
    const turnIm = f32x4.sub(dRe, bRe)
    v128.store(a, f32x4.add(sumRe, oddRe))
    v128.store(a, f32x4.add(sumIm, oddIm), 16)
    inline.always(storeTurned(b, f32x4.sub(sumRe, oddRe), f32x4.sub(sumIm, oddIm), twiddles + 2 * twiddle))
    inline.always(storeTurned(c, f32x4.add(gapRe, turnRe), f32x4.add(gapIm, turnIm), twiddles + twiddle))
    inline.always(storeTurned(d, f32x4.sub(gapRe, turnRe), f32x4.sub(gapIm, turnIm), twiddles + 3 * twiddle))
    twiddle += 8
    a += 32
  } while (a < end)
}

/** Stores the transform of four points, which needs no multiplication. */
function storeFour(
  at: usize,
  aRe: v128,
  aIm: v128,
  bRe: v128,
  bIm: v128,
  cRe: v128,
  cIm: v128,
  dRe: v128,
  dIm: v128,
): void {
  const sumRe = f32x4.add(aRe, cRe)
  const sumIm = f32x4.add(aIm, cIm)
  const gapRe = f32x4.sub(aRe, cRe)
  const gapIm = f32x4.sub(aIm, cIm)
  const oddRe = f32x4.add(bRe, dRe)
  const oddIm = f32x4.add(bIm, dIm)
  const turnRe = f32x4.sub(bIm, dIm)
  const turnIm = f32x4.sub(dRe, bRe)
  v128.store(at, f32x4.add(sumRe, oddRe))
  v128.store(at, f32x4.add(sumIm, oddIm), 16)
  v128.store(at, f32x4.sub(sumRe, oddRe), 32)
  v128.store(at, f32x4.sub(sumIm, oddIm), 48)
  v128.store(at, f32x4.add(gapRe, turnRe), 64)
  v128.store(at, f32x4.add(gapIm, turnIm), 80)
  v128.store(at, f32x4.sub(gapRe, turnRe), 96)
  v128.store(at, f32x4.sub(gapIm, turnIm), 112)
}

function lastFours(work: usize, end: usize): void {
  for (let at = work; at < end; at += 128) {
    inline.always(
      storeFour(
        at,
        v128.load(at),
        v128.load(at, 16),
        v128.load(at, 32),
        v128.load(at, 48),
        v128.load(at, 64),
        v128.load(at, 80),
        v128.load(at, 96),
        v128.load(at, 112),
      ),
    )
  }
}

function lastEights(work: usize, end: usize): void {
  const root = f32x4.splat(Mathf.SQRT1_2)
  let at = work
  do {
    const aRe = f32x4.sub(v128.load(at), v128.load(at, 128))
    const aIm = f32x4.sub(v128.load(at, 16), v128.load(at, 144))
    const bRe = f32x4.mul(f32x4.sub(v128.load(at, 32), v128.load(at, 160)), root)
    const bIm = f32x4.mul(f32x4.sub(v128.load(at, 48), v128.load(at, 176)), root)
    const cRe = f32x4.sub(v128.load(at, 80), v128.load(at, 208))
    const cIm = f32x4.sub(v128.load(at, 192), v128.load(at, 64))
    const dRe = f32x4.mul(f32x4.sub(v128.load(at, 224), v128.load(at, 96)), root)
    const dIm = f32x4.mul(f32x4.sub(v128.load(at, 240), v128.load(at, 112)), root)
    inline.always(
      storeFour(
        at,
        f32x4.add(v128.load(at), v128.load(at, 128)),
        f32x4.add(v128.load(at, 16), v128.load(at, 144)),
        f32x4.add(v128.load(at, 32), v128.load(at, 160)),
        f32x4.add(v128.load(at, 48), v128.load(at, 176)),
        f32x4.add(v128.load(at, 64), v128.load(at, 192)),
        f32x4.add(v128.load(at, 80), v128.load(at, 208)),
        f32x4.add(v128.load(at, 96), v128.load(at, 224)),
        f32x4.add(v128.load(at, 112), v128.load(at, 240)),
      ),
    )
    inline.always(
      storeFour(
        at + 128,
        aRe,
        aIm,
        f32x4.add(bRe, bIm),
        f32x4.sub(bIm, bRe),
        cRe,
        cIm,
        f32x4.sub(dRe, dIm),
        f32x4.add(dRe, dIm),
      ),
    )
    at += 256
  } while (at < end)
}

/** The cosines and sines of one and of two fifths of a turn. */
const COS_1: f32 = 0.309016994
const COS_2: f32 = -0.809016994
const SIN_1: f32 = 0.951056516
const SIN_2: f32 = 0.587785252

function mixOf(a: v128, byA: f32, b: v128, byB: f32): v128 {
  return f32x4.add(f32x4.mul(a, f32x4.splat(byA)), f32x4.mul(b, f32x4.splat(byB)))
}

/** One radix-5 stage. The kth fifth is left to give the bins that are k beyond a multiple of five. */
function fives(work: usize, fifth: usize, twiddles: usize): void {
  let twiddle: usize = 0
  let a = work
  do {
    const b = a + fifth
    const c = b + fifth
    const d = c + fifth
    const e = d + fifth
    const outerRe = f32x4.add(v128.load(b), v128.load(e))
    const outerIm = f32x4.add(v128.load(b, 16), v128.load(e, 16))
    const innerRe = f32x4.add(v128.load(c), v128.load(d))
    const innerIm = f32x4.add(v128.load(c, 16), v128.load(d, 16))
    const outerGapRe = f32x4.sub(v128.load(b), v128.load(e))
    const outerGapIm = f32x4.sub(v128.load(b, 16), v128.load(e, 16))
    const innerGapRe = f32x4.sub(v128.load(c), v128.load(d))
    const innerGapIm = f32x4.sub(v128.load(c, 16), v128.load(d, 16))
    let re = f32x4.add(v128.load(a), mixOf(outerRe, COS_1, innerRe, COS_2))
    let im = f32x4.add(v128.load(a, 16), mixOf(outerIm, COS_1, innerIm, COS_2))
    let turnRe = mixOf(outerGapIm, SIN_1, innerGapIm, SIN_2)
    let turnIm = mixOf(outerGapRe, SIN_1, innerGapRe, SIN_2)
    inline.always(storeTurned(b, f32x4.add(re, turnRe), f32x4.sub(im, turnIm), twiddles + twiddle))
    inline.always(storeTurned(e, f32x4.sub(re, turnRe), f32x4.add(im, turnIm), twiddles + 4 * twiddle))
    re = f32x4.add(v128.load(a), mixOf(outerRe, COS_2, innerRe, COS_1))
    im = f32x4.add(v128.load(a, 16), mixOf(outerIm, COS_2, innerIm, COS_1))
    turnRe = mixOf(outerGapIm, SIN_2, innerGapIm, -SIN_1)
    turnIm = mixOf(outerGapRe, SIN_2, innerGapRe, -SIN_1)
    inline.always(storeTurned(c, f32x4.add(re, turnRe), f32x4.sub(im, turnIm), twiddles + 2 * twiddle))
    inline.always(storeTurned(d, f32x4.sub(re, turnRe), f32x4.add(im, turnIm), twiddles + 3 * twiddle))
    v128.store(a, f32x4.add(v128.load(a), f32x4.add(outerRe, innerRe)))
    v128.store(a, f32x4.add(v128.load(a, 16), f32x4.add(outerIm, innerIm)), 16)
    a += 32
    twiddle += 8
  } while (a < work + fifth)
}

/** So many points fit the first-level cache. A longer transform finishes one quarter before it starts the next. */
const CACHED_POINTS: usize = 512

/**
 * In place, by decimation in frequency. Bins come out in bit-reversed order. Each stage has its own `twiddles`, one after
 * the other: three quarters of a clockwise turn, in as many steps to the turn as its span has points.
 */
export function transform(work: usize, size: usize, twiddles: usize): void {
  const end = work + (size << 5)
  if (size > CACHED_POINTS) {
    butterflies(work, size, twiddles)
    for (let at = work; at < end; at += size << 3) transform(at, size >> 2, twiddles + size * 6)
    return
  }
  let span = size
  for (; span > 8; twiddles += span * 6, span >>= 2) {
    for (let at = work; at < end; at += span << 5) inline.always(butterflies(at, span, twiddles))
  }
  if (span === 8) lastEights(work, end)
  else lastFours(work, end)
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
  for (let at = work, end = work + (count << 5); at < end; at += 32, samples += 2 * half, taper += 8)
    inline.always(storeTurned(at, v128.load(samples), v128.load(samples + half), taper))
  memory.fill(work + (count << 5), 0, (size - count) << 5)
  if (size % 5 > 0) {
    transform(work, size, twiddles)
    return
  }
  const fifth = (size / 5) << 5
  fives(work, fifth, twiddles)
  for (let k: usize = 0; k < 5; k++) transform(work + k * fifth, size / 5, twiddles + fifth)
}

/** The complex spectrum of samples times a complex taper, padded to `size`, which is a power of two or five times one. */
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
    for (let place = order, end = order + (size << 2), to = out + group; place < end; place += 4, to += half) {
      const from = work + (load<usize>(place) << 5)
      v128.store(to, squared(v128.load(from), v128.load(from, 16)))
    }
  }
}
