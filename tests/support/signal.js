// The signal model written out from its definition, sharing no code with the product.
const C = 299_792_458
const RAD = Math.PI / 180

export const CARRIER_HZ = 14_099_000

/** A station file's contents. `places` are [east, north, up?], and `terms` gives per-element lists by key. */
export function stationFile(places, { receiver, top, ...terms } = {}) {
  return {
    version: 1,
    name: 'Test',
    site: { latitudeDeg: -34.42, longitudeDeg: 19.24, altitudeM: 20 },
    receiver: { carrierHz: CARRIER_HZ, localOscillatorHz: 14_098_000, searchHalfWidthHz: 400, ...receiver },
    ...top,
    elements: places.map(([eastM, northM, upM = 0], i) => ({
      name: `E${i + 1}`,
      channel: i + 1,
      eastM,
      northM,
      upM,
      ...Object.fromEntries(Object.entries(terms).map(([key, values]) => [key, values[i]])),
    })),
  }
}

export const ell = (...legs) => [
  [0, 0],
  ...legs.flatMap((leg) => [
    [0, -leg],
    [-leg, 0],
  ]),
]
export const circle = (count, radius) =>
  Array.from({ length: count }, (_, i) => [
    radius * Math.sin((2 * Math.PI * i) / count),
    radius * Math.cos((2 * Math.PI * i) / count),
  ])

export const unit = (azimuthDeg, elevationDeg) => [
  Math.cos(elevationDeg * RAD) * Math.sin(azimuthDeg * RAD),
  Math.cos(elevationDeg * RAD) * Math.cos(azimuthDeg * RAD),
  Math.sin(elevationDeg * RAD),
]

export const apartDeg = (a, b) => (2 * Math.asin(Math.hypot(...a.map((value, i) => value - b[i])) / 2)) / RAD
export const errorDeg = (row, direction) => apartDeg(unit(row.azimuthDeg, row.elevationDeg), direction)
export const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length)

export function fixedTone(azimuthDeg, elevationDeg, offsetHz = 0, amplitude = 1) {
  const direction = unit(azimuthDeg, elevationDeg)
  return { direction: () => direction, cycles: (t) => 0.3 + offsetHz * t, amplitude: () => amplitude }
}

/** A transmitter on a straight, level path at orbital speed and height, nearest at `nearestS`. */
export function flyby(nearestS, missM = 150e3, headingDeg = 20) {
  const [along, across] = [unit(headingDeg, 0), unit(headingDeg + 90, 0)]
  const position = (t) => [0, 1].map((i) => along[i] * 7500 * (t - nearestS) + across[i] * missM).concat(600e3)
  const range = (t) => Math.sqrt((7500 * (t - nearestS)) ** 2 + missM ** 2 + 600e3 ** 2)
  return {
    direction: (t) => position(t).map((x) => x / range(t)),
    cycles: (t) => (-range(t) * CARRIER_HZ) / C,
    amplitude: () => 1,
  }
}

/** Normal deviates by Box and Muller, from a multiplicative generator. */
export function gaussian(seed) {
  const state = Float64Array.of((seed * 7919 + 104_729) % 2_147_483_647)
  const uniform = () => {
    // The remainder, exactly: `%` on doubles is several times slower.
    const product = state[0] * 48_271
    state[0] = product - Math.floor(product / 2_147_483_647) * 2_147_483_647
    return state[0] / 2_147_483_647
  }
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
}

const usual = { normal: gaussian(1), values: new Float64Array(0) }

/** The first `count` deviates of a seed, not to be changed. Most captures have seed 1, so its are kept. */
export function deviates(seed, count) {
  const kept = seed === 1 ? usual : { normal: gaussian(seed), values: [] }
  if (count > kept.values.length) {
    const values = new Float64Array(count)
    values.set(kept.values)
    for (let i = kept.values.length; i < count; i++) values[i] = kept.normal()
    kept.values = values
  }
  return kept.values.subarray(0, count)
}

/** Whole turns are dropped, since the sine of a large angle is slow. */
export const radiansOf = (cycles) => 2 * Math.PI * (cycles - Math.round(cycles))

/** Scales in place to a peak of 0.7. */
export function toPeak(samples) {
  let peak = 0
  for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]))
  for (let i = 0; i < samples.length; i++) samples[i] = (0.7 * samples[i]) / peak
  return samples
}

/** Interleaved floats scaled to a peak of 0.7. C/N0 is that of a source of amplitude 1. */
export function render(station, sources, { seconds, rateHz = 4000, cn0 = 70, seed = 1 }) {
  const { carrierHz, localOscillatorHz, sampling } = station.receiver
  const parts = sampling === 'iq' ? 2 : 1
  const channels = parts * Math.max(...station.elements.map((element) => element.channel))
  const samples = new Float32Array(Math.round(seconds * rateHz) * channels)
  const turn = (station.rotationDeg ?? 0) * RAD
  const feeds = station.elements.map((element) => {
    const { channel, eastM, northM, upM = 0, cableDelayNs = 0, audioDelayUs = 0, phaseOffsetDeg = 0 } = element
    const [distance, bearing] = [Math.hypot(eastM, northM), Math.atan2(eastM, northM) + turn]
    const [east, north] = [distance * Math.sin(bearing), distance * Math.cos(bearing)]
    return { column: parts * (channel - 1), east, north, upM, cableDelayNs, audioDelayUs, phaseOffsetDeg }
  })
  const speed = station.waveSpeedMps ?? C
  for (const source of sources) {
    for (let n = 0; n < samples.length / channels; n++) {
      const t = n / rateHz
      const u = source.direction(t)
      const amplitude = source.amplitude(t)
      const gained = source.cycles(t)
      const f = carrierHz + (source.cycles(t + 1e-3) - gained) / 1e-3
      for (let i = 0; i < feeds.length; i++) {
        const { column, east, north, upM, cableDelayNs, audioDelayUs, phaseOffsetDeg } = feeds[i]
        const lead = (east * u[0] + north * u[1] + upM * u[2]) / speed
        const cycles =
          f * lead - f * cableDelayNs * 1e-9 - (f - localOscillatorHz) * audioDelayUs * 1e-6 + phaseOffsetDeg / 360
        const angle = radiansOf((carrierHz - localOscillatorHz) * t + gained + cycles)
        samples[n * channels + column] += amplitude * Math.cos(angle)
        if (parts === 2) samples[n * channels + column + 1] += amplitude * Math.sin(angle)
      }
    }
  }
  const [noise, sd] = [deviates(seed, samples.length), Math.sqrt(rateHz / 10 ** (cn0 / 10) / (4 / parts))]
  for (let i = 0; i < samples.length; i++) samples[i] += sd * noise[i]
  return { samples: toPeak(samples), channels, rateHz }
}

/** The Cramér-Rao bound on the RMS error of the east and north cosines together, for a flat array and one second. */
export function cosineBound(places, cn0) {
  const k = (2 * Math.PI * CARRIER_HZ) / C
  const mean = (value) => places.reduce((sum, place) => sum + value(place), 0) / places.length
  const [east, north] = [mean((p) => p[0]), mean((p) => p[1])]
  const [ee, nn, en] = [
    mean((p) => (p[0] - east) ** 2),
    mean((p) => (p[1] - north) ** 2),
    mean((p) => (p[0] - east) * (p[1] - north)),
  ]
  return Math.sqrt((ee + nn) / (ee * nn - en ** 2) / (places.length * k ** 2 * 2 * 10 ** (cn0 / 10)))
}

export function cosineError(row, direction) {
  const [east, north] = unit(row.azimuthDeg, row.elevationDeg)
  return Math.hypot(east - direction[0], north - direction[1])
}
