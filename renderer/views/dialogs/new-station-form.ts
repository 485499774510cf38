import { csvFormat } from 'd3-dsv'
import type { Station } from '../../../main/engine/array/station'
import { UserError } from '../../../main/engine/core/errors'
import { quantityOrNaN } from '../../../main/formats/quantity'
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

/** The station so far, and what keeps it from being used. It is drawn even while its tuning is still to come. */
export function stationFrom(form: Form, capture?: CaptureFacts): { station?: Station; problem?: string } {
  const { medium, shape, sampling, name } = form
  const isAnticlockwise = form.order === 'anticlockwise'
  try {
    const tunedHz = medium === 'radio' ? Number((1e6 * quantityOrNaN(form.tuned, 'MHz')).toPrecision(13)) : Number.NaN
    const lacksTuning = medium === 'radio' && !(tunedHz >= 0)
    const count = shape === 'table' ? 0 : quantityOrNaN(countText(form, capture), '')
    const station = buildStation({
      medium,
      layout:
        shape === 'table'
          ? { table: form.table }
          : { shape, count, sizeM: quantityOrNaN(form.size, 'm'), isAnticlockwise },
      headingDeg: quantityOrNaN(form.heading, '°'),
      sampleRateHz: quantityOrNaN(form.rate, 'Hz'),
      sampling,
      tunedHz: lacksTuning ? 1e6 : tunedHz,
      waveSpeedMps: form.speed.trim() && medium !== 'radio' ? quantityOrNaN(form.speed, 'm/s') : undefined,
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
