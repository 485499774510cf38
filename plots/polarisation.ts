import type { TrackRow } from '../main/engine/track/row'
import type { Quantity } from './quantities'
import type { Trace } from './traces'

export const FARADAY = {
  rotation: {
    label: 'Faraday (turns)',
    shortLabel: 'Far. (turns)',
    value: ({ faraday }) => faraday && faraday.rotationDeg / 360,
    least: 0.1,
  },
  rate: {
    label: 'Faraday rate (°/s)',
    shortLabel: 'Rate (°/s)',
    value: ({ faraday }) => faraday?.rateDegPerS,
    sd: ({ faraday }) => faraday?.rateSdDegPerS,
    least: 2,
  },
} satisfies Record<string, Quantity>

/** The rotation belongs to both rays, so it is drawn once, in neither's colour. The line breaks between runs. */
export function faradayTraces([first]: Trace[], colour: string): Trace[] {
  const rows = (first?.rows ?? []).flatMap((row, i, all): TrackRow[] => {
    const own = { timeS: row.timeS, source: 1, status: 'ok' as const, flags: [] }
    const before = all[i - 1]?.faraday
    const breaks = row.faraday && before && before.run !== row.faraday.run
    return [...(breaks ? [own] : []), { ...own, faraday: row.faraday }]
  })
  return [{ name: 'Faraday', colour, rows }]
}

/** Names a trace that follows one ray. */
export const rayName = (estimator: string, [row]: TrackRow[]): string | undefined =>
  row?.mode && `${estimator} ${row.mode}`
