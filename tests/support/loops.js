// Circularly polarised rays on crossed loops, written out from the loops' patterns. No code is shared with the product.
import { ell, fixedTone, gaussian, render, stationFile } from './signal'

const RAD = Math.PI / 180

/** The thesis's L, with a second loop on the first `crossed` elements. */
export function loopStation(crossed, { top, loops = [] } = {}) {
  const station = stationFile(ell(10), { top })
  for (let i = 0; i < crossed; i++) station.elements[i].secondLoop = { channel: 4 + i, ...loops[i] }
  return station
}

/** `sense` is 1 for clockwise, whose horizontal field is −j times its vertical one. */
export const ray = (sense, azimuthDeg, elevationDeg, offsetHz, amplitude = () => 1) => ({
  sense,
  azimuthDeg,
  elevationDeg,
  offsetHz,
  amplitude,
})

/** C/N0 is that of a vertical field of 1 on a loop that faces it. */
export function renderRays(station, rays, { seconds, cn0, seed = 1, rateHz = 4000 }) {
  const feeds = station.elements.flatMap((element) => [
    { ...element, isSecond: false },
    ...(element.secondLoop ? [{ ...element, ...element.secondLoop, isSecond: true }] : []),
  ])
  const samples = new Float32Array(seconds * rateHz * feeds.length)
  for (const { sense, azimuthDeg, elevationDeg, offsetHz, amplitude } of rays) {
    const turn = (azimuthDeg - (station.rotationDeg ?? 0)) * RAD
    const height = Math.sin(elevationDeg * RAD)
    for (const { isSecond, gain = 1, phaseOffsetDeg = 0, ...feed } of feeds) {
      const [re, im] = isSecond
        ? [Math.sin(turn), -sense * height * Math.cos(turn)]
        : [Math.cos(turn), sense * height * Math.sin(turn)]
      const element = { ...feed, channel: 1, phaseOffsetDeg: phaseOffsetDeg + Math.atan2(im, re) / RAD }
      const tone = fixedTone(azimuthDeg, elevationDeg, offsetHz)
      const unit = render({ ...station, elements: [element] }, [tone], { seconds, rateHz, cn0: 300 }).samples
      const size = (gain * Math.hypot(re, im)) / 0.7
      for (let n = 0; n < unit.length; n++)
        samples[n * feeds.length + feed.channel - 1] += size * amplitude(n / rateHz) * unit[n]
    }
  }
  const [normal, sd] = [gaussian(seed), Math.sqrt(rateHz / 10 ** (cn0 / 10) / 4)]
  const scale = 0.7 / (2 * rays.length + 5 * sd)
  return { samples: samples.map((value) => scale * (value + sd * normal())), channels: feeds.length, rateHz }
}
