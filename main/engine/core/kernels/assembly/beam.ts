export function squareRoots(values: usize, quads: i32): void {
  for (let quad = 0; quad < quads; quad++, values += 16) v128.store(values, f32x4.sqrt(v128.load(values)))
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
