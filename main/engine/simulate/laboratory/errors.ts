import { mean } from '../../core/statistics'

/** The errors in one angle, over the runs that gave it. */
export interface ErrorSummary {
  rmseDeg?: number
  meanDeg?: number
  sdDeg?: number
  /** Of the first run alone. */
  singleDeg?: number
  boundDeg?: number
  histogram?: Histogram
}

export interface Histogram {
  fromDeg: number
  binDeg: number
  counts: number[]
}

function histogramOf(errorsDeg: number[]): Histogram {
  const bins = 2 * Math.min(20, Math.ceil(Math.sqrt(errorsDeg.length) / 2)) + 1
  const reachDeg = errorsDeg.reduce((most, error) => Math.max(most, Math.abs(error)), 1e-9) * 1.0001
  const counts = Array<number>(bins).fill(0)
  for (const error of errorsDeg) counts[Math.floor(((error + reachDeg) / (2 * reachDeg)) * bins)]++
  return { fromDeg: -reachDeg, binDeg: (2 * reachDeg) / bins, counts }
}

export function summarizeErrors(errorsDeg: (number | undefined)[], boundDeg: number | undefined): ErrorSummary {
  const given = errorsDeg.filter((error) => error !== undefined)
  if (given.length === 0) return { boundDeg }
  const meanDeg = mean(given)
  const rmsAbout = (centre: number): number => Math.sqrt(mean(given.map((error) => (error - centre) ** 2)))
  return {
    rmseDeg: rmsAbout(0),
    meanDeg,
    sdDeg: given.length > 1 ? rmsAbout(meanDeg) * Math.sqrt(given.length / (given.length - 1)) : undefined,
    singleDeg: errorsDeg[0],
    boundDeg,
    histogram: histogramOf(given),
  }
}
