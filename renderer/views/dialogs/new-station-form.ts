import { csvFormat } from 'd3-dsv'
import type { Station } from '../../../main/engine/array/station'
import { UserError } from '../../../main/engine/core/errors'
import { parseNumber } from '../../../main/formats/number'
import { type CaptureFacts, misfitOf } from '../../../main/formats/station/fit'
import type { Shape } from '../../../main/formats/station/layouts'
import {
  buildStation,
  feedsIn,
  guessMedium,
  guessSampling,
  KRAKEN,
  type Medium,
  type Sampling,
} from '../../../main/formats/station/recipe'

/** Numbers stay as they are typed, so that the plan can follow every key. */
export interface Form {
  medium: Medium
  shape: Shape | 'table'
  /** Until one is typed, it follows the capture's channels. */
  count?: string
  size: string
  table: string
  heading: string
  order: 'clockwise' | 'anticlockwise'
  sampling: Sampling
  tuned: string
  rate: string
  speed: string
  name: string
  notes?: string
}

/** The size starts empty: any guess at it would give bearings that look right. */
export const firstForm = (capture: CaptureFacts | undefined, start: Partial<Form>): Form => ({
  medium: capture ? guessMedium(capture) : 'air',
  shape: capture?.channels === 2 ? 'line' : 'ring',
  size: '',
  table: '',
  heading: '0',
  order: 'clockwise',
  sampling: capture ? guessSampling(capture) : 'iq',
  tuned: capture?.metadata.frequency ? String(capture.metadata.frequency.hz / 1e6) : '',
  rate: '48000',
  speed: '',
  name: '',
  ...start,
  ...(capture && { rate: String(capture.sampleRateHz) }),
})

export const KRAKEN_START: Partial<Form> = {
  medium: 'radio',
  shape: 'ring',
  sampling: 'iq',
  rate: '2400000',
  count: String(KRAKEN.count),
  name: KRAKEN.name,
  notes: KRAKEN.notes,
}

const COLUMNS = ['name', 'channel', 'eastM', 'northM', 'upM', 'cableDelayNs', 'audioDelayUs', 'phaseOffsetDeg'] as const

export function tableStart({ elements }: Station): Partial<Form> {
  const columns = COLUMNS.filter((key, i) => i < 4 || elements.some((element) => element[key] !== 0))
  return { shape: 'table', table: csvFormat(elements, columns) }
}

export const countText = ({ count, medium, sampling }: Form, capture?: CaptureFacts): string =>
  count ?? String(capture ? feedsIn(capture.channels, medium === 'radio' ? sampling : 'real') : 4)

const METRES = { '': 1, m: 1, mm: 1e-3, cm: 1e-2, km: 1e3 }
const HERTZ = { '': 1e6, hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 }

/** NaN unless it is a number, perhaps with one of the units. */
function quantity(text: string, units: Record<string, number>): number {
  const [, digits, unit] = /^(.*?)\s*([a-z]*)$/i.exec(text.trim()) ?? ['', '', '']
  return digits ? Number((parseNumber(digits) * units[unit.toLowerCase()]).toPrecision(13)) : Number.NaN
}

const plain = (text: string): number => quantity(text, { '': 1 })

/** The station so far, and what keeps it from being used. It is drawn even while its tuning is still to come. */
export function stationFrom(form: Form, capture?: CaptureFacts): { station?: Station; problem?: string } {
  const { medium, shape, sampling, name } = form
  const tunedHz = quantity(form.tuned, HERTZ)
  const lacksTuning = medium === 'radio' && !(tunedHz >= 0)
  const count = plain(countText(form, capture))
  const isAnticlockwise = form.order === 'anticlockwise'
  try {
    const station = buildStation({
      medium,
      layout:
        shape === 'table'
          ? { table: form.table }
          : { shape, count, sizeM: quantity(form.size, METRES), isAnticlockwise },
      headingDeg: plain(form.heading),
      sampleRateHz: plain(form.rate),
      sampling,
      tunedHz: lacksTuning ? 1e6 : tunedHz,
      waveSpeedMps: form.speed.trim() && medium !== 'radio' ? plain(form.speed) : undefined,
      name,
      notes: medium === 'radio' && shape === 'ring' && !isAnticlockwise ? form.notes : undefined,
    })
    if (lacksTuning) return { station, problem: 'Give the frequency that the receiver was tuned to.' }
    const misfit = capture && misfitOf(station, capture)
    return { station, problem: misfit && `This does not fit the capture: ${misfit}.` }
  } catch (error) {
    if (error instanceof UserError) return { problem: error.message.replace(/^./, (first) => first.toUpperCase()) }
    throw error
  }
}
