/** Adds numerator / (whole − part) to each value of `out`. */
export function addQuotients(numerators: usize, parts: usize, whole: f32, quads: i32, out: usize): void {
  for (let at: usize = 0; at < (quads as usize) << 4; at += 16) {
    const quotient = f32x4.div(v128.load(numerators + at), f32x4.sub(f32x4.splat(whole), v128.load(parts + at)))
    v128.store(out + at, f32x4.add(v128.load(out + at), quotient))
  }
}

/**
 * Adds |aᴴ·v|² for every grid point's plane wave a. The table holds four points at a time: for each element, their
 * cosines and then their sines.
 */
export function addBeam(table: usize, quads: i32, vector: usize, elements: i32, out: usize): void {
  for (let quad = 0; quad < quads; quad++) {
    let re = f32x4.splat(0)
    let im = re
    for (let i = 0; i < elements; i++) {
      const x = v128.load32_splat(vector + (i << 3))
      const y = v128.load32_splat(vector + (i << 3), 4)
      const cos = v128.load(table)
      const sin = v128.load(table, 16)
      re = f32x4.add(re, f32x4.add(f32x4.mul(cos, x), f32x4.mul(sin, y)))
      im = f32x4.add(im, f32x4.sub(f32x4.mul(cos, y), f32x4.mul(sin, x)))
      table += 32
    }
    v128.store(out, f32x4.add(v128.load(out), f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im))))
    out += 16
  }
}
