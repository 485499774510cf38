type Limits = readonly [least: number, most: number]

/** What every door accepts: from seismometers to the fastest software radios. */
export const LIMITS = {
  sampleRateHz: [1, 100e6],
  durationS: [1e-6, 1e6],
  windowS: [1e-6, 1e4],
  offsetHz: [-50e6, 50e6],
  bandwidthHz: [1e-3, 100e6],
  pulseS: [1e-8, 1e6],
  crashesPerS: [1e-3, 1000],
} as const satisfies Record<string, Limits>
