/**
 * Splits a tone's block sums into what lies along its phasors `z` and what does not. `gains` whiten the inputs. Writes
 * three doubles: all the power; that across, less what steady motion explains; and the centroid of the amplitude along,
 * in windows from the middle. `work` is 16 bytes for each input.
 */
export function splitBlocks(
  sums: usize,
  half: usize,
  blocks: i32,
  inputs: usize,
  gains: usize,
  z: usize,
  power: f64,
  work: usize,
  out: usize,
): void {
  let trendNorm: f64 = 0
  let all: f64 = 0
  let across: f64 = 0
  let centroid: f64 = 0
  memory.fill(work, 0, inputs << 4)
  for (let b = 0; b < blocks; b++, sums += 2 * half) {
    let alongRe: f64 = 0
    let alongIm: f64 = 0
    for (let i: usize = 0; i < inputs; i++) {
      const re = load<f64>(gains + (i << 3)) * load<f32>(sums + (i << 2))
      const im = load<f64>(gains + (i << 3)) * load<f32>(sums + half + (i << 2))
      all += re * re + im * im
      alongRe += load<f64>(z + (i << 4)) * re + load<f64>(z + (i << 4), 8) * im
      alongIm += load<f64>(z + (i << 4)) * im - load<f64>(z + (i << 4), 8) * re
    }
    alongRe /= power
    alongIm /= power
    // Motion shows as a steady change, in step with the tone's own amplitude.
    const place = b - ((blocks - 1) as f64) / 2
    centroid += (place / blocks) * alongRe
    trendNorm += place * place * (alongRe * alongRe + alongIm * alongIm)
    for (let i: usize = 0; i < inputs; i++) {
      const zRe = load<f64>(z + (i << 4))
      const zIm = load<f64>(z + (i << 4), 8)
      const re = load<f64>(gains + (i << 3)) * load<f32>(sums + (i << 2)) - (zRe * alongRe - zIm * alongIm)
      const im = load<f64>(gains + (i << 3)) * load<f32>(sums + half + (i << 2)) - (zRe * alongIm + zIm * alongRe)
      across += re * re + im * im
      const trend = work + (i << 4)
      store<f64>(trend, load<f64>(trend) + place * (re * alongRe + im * alongIm))
      store<f64>(trend, load<f64>(trend, 8) + place * (im * alongRe - re * alongIm), 8)
    }
  }
  for (let at = work; at < work + (inputs << 4); at += 8) across -= (load<f64>(at) * load<f64>(at)) / trendNorm
  store<f64>(out, all)
  store<f64>(out, across, 8)
  store<f64>(out, centroid, 16)
}
