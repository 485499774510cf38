// The settings that follow one box on the spectrogram, and the way back from them.
import { wrap } from '../../main/engine/core/angles'
import type { SurveyRow } from '../../main/engine/track/survey/row'
import type { Settings } from '../../main/formats/settings'
import type { Range } from '../../plots/axis'

export interface Box {
  /** In audio frequencies. */
  band: Range
  /** Without it, the box lasts throughout. */
  spanS?: Range
  /** Tells its signal from others in the box. */
  azimuthsDeg?: Range
  /** A wide signal takes up much of it, and must not be nulled as local noise. */
  isFilled?: boolean
}

/**
 * What each box displaced, by the identity of its band and span. Those pass unchanged through other edits and through
 * undo, so this needs no history of its own.
 */
const displaced = new WeakMap<Range, { box: Box; before: Settings }>()

const recordOf = ({ spanS, band }: Settings) => (spanS && displaced.get(spanS)) ?? (band && displaced.get(band))

export const hasBox = (settings: Settings): boolean => !!(settings.spanS ?? recordOf(settings))

/** The settings as they would be had no box been tracked. What the user has changed since stays. */
export function withoutBox(settings: Settings): Settings {
  if (!hasBox(settings)) return settings
  const record = recordOf(settings)
  // A reopened workspace does not say whose its sector was, and a box's must not narrow the survey.
  if (!record)
    return { ...settings, band: undefined, isBandAnywhere: undefined, spanS: undefined, azimuthsDeg: undefined }
  const { box, before } = record
  return {
    ...settings,
    band: before.band,
    isBandAnywhere: before.isBandAnywhere,
    spanS: undefined,
    keeps: box.isFilled ? before.keeps : settings.keeps,
    signal: settings.signal === 'auto' ? before.signal : settings.signal,
    azimuthsDeg:
      box.azimuthsDeg && settings.azimuthsDeg === box.azimuthsDeg ? before.azimuthsDeg : settings.azimuthsDeg,
  }
}

export function withBox(settings: Settings, box: Box): Settings {
  const before = withoutBox(settings)
  const { band, spanS, azimuthsDeg = before.azimuthsDeg } = box
  for (const key of [band, spanS]) if (key) displaced.set(key, { box, before })
  const keeps = box.isFilled ? [...new Set([...(before.keeps ?? []), 'local-noise' as const])] : before.keeps
  return { ...before, keeps, band, isBandAnywhere: true, spanS, signal: 'auto', azimuthsDeg }
}

/** On each side, where the noise is measured. */
const MARGIN_SHARE = 0.5
/** A tone is told from the noise beside it, which takes some tens of bins of the usual window. */
const LEAST_BAND_HZ = 64
/** For slow recordings, whose windows are longer. */
const LEAST_BAND_SHARE = 1 / 32
const [LEAST_REACH_DEG, MOST_REACH_DEG] = [5, 30]

const overlap = (a: Range, b: Range): boolean => a[0] < b[1] && b[0] < a[1]

/** Whether a listed signal takes up over half of a box's band. */
export const isFilledBy = ({ band: [lowHz, highHz], spanS }: Box, { band, startS, endS }: SurveyRow): boolean =>
  (!spanS || overlap(spanS, [startS, endS])) &&
  Math.min(highHz, band[1]) - Math.max(lowHz, band[0]) > (highHz - lowHz) / 2

/** Outward, to numbers that read well in the sidebar. */
function rounded([low, high]: Range): Range {
  const decimals = Math.max(0, Math.ceil(-Math.log10((high - low) / 50)))
  const scale = 10 ** decimals
  return [Math.floor(low * scale) / scale, Math.ceil(high * scale) / scale]
}

/** Reaches halfway to the nearest rival. There is none where azimuth cannot tell them apart. */
function sectorAround({ status, azimuthDeg, azimuthSdDeg = 0 }: SurveyRow, rivals: SurveyRow[]): Range | undefined {
  if (status !== 'ok' || azimuthDeg === undefined) return undefined
  const leastDeg = Math.max(LEAST_REACH_DEG, 3 * azimuthSdDeg)
  const gapsDeg = rivals
    .map((rival) => (rival.azimuthDeg === undefined ? 180 : Math.abs(wrap(rival.azimuthDeg - azimuthDeg, 360))))
    .filter((gapDeg) => gapDeg > leastDeg)
  if (gapsDeg.length === 0) return undefined
  const reachDeg = Math.max(leastDeg, Math.min(MOST_REACH_DEG, Math.min(...gapsDeg) / 2))
  return [-reachDeg, reachDeg].map((offsetDeg) => (Math.round(azimuthDeg + offsetDeg) + 360) % 360) as Range
}

/** The box that follows one of the listed signals. */
export function boxAround(row: SurveyRow, all: SurveyRow[], [floorHz, ceilingHz]: Range): Box {
  const [lowHz, highHz] = row.band
  const leastHz = Math.min(LEAST_BAND_HZ, LEAST_BAND_SHARE * (ceilingHz - floorHz))
  const marginHz = Math.max(MARGIN_SHARE * (highHz - lowHz), (leastHz - (highHz - lowHz)) / 2)
  const wide = rounded([lowHz - marginHz, highHz + marginHz])
  const band: Range = [Math.max(floorHz, wide[0]), Math.min(ceilingHz, wide[1])]
  const spanS: Range = [row.startS, row.endS]
  const rivals = all.filter(
    (other) => other !== row && overlap(other.band, band) && other.spansS.some((onS) => overlap(onS, spanS)),
  )
  return { band, spanS, azimuthsDeg: sectorAround(row, rivals), isFilled: highHz - lowHz > 2 * leastHz }
}
