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
  contentTecu: [0, 1000],
  criticalMhz: [0, 100],
  peakKm: [80, 1000],
  scaleKm: [5, 300],
  fieldNt: [0, 100_000],
  wanderHz: [0, 1e5],
  wanderPeriodS: [1, 1e6],
} as const satisfies Record<string, Limits>
