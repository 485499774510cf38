import { groups } from 'd3-array'
import type { Study, StudyRow } from '../../main/formats/laboratory'
import { type Palette, seriesColour } from '../palette'
import type { KeyEntry } from '../Sheet'
import { describeClutter } from './clutter-text'
import { describeWaveform } from './waveform-text'

export const ANGLES = [
  ['azimuth', 'Azimuth'],
  ['elevation', 'Elevation'],
] as const

export type AngleName = (typeof ANGLES)[number][0]

export const SCALE_NAMES = {
  cn0: { name: 'C/N0', unit: 'dB-Hz' },
  snr: { name: 'SNR per sample', unit: 'dB' },
  thesis: { name: "SNR on the thesis's scale", unit: 'dB' },
}

/** The conditions that can take several values. */
function variablesOf({ levelsDb, windowsS, dopplersHz, scale }: Study) {
  return [
    { key: 'levelDb', values: levelsDb, ...SCALE_NAMES[scale] },
    { key: 'windowS', values: windowsS, name: 'Window', unit: 's' },
    { key: 'dopplerHz', values: dopplersHz, name: 'Doppler shift', unit: 'Hz' },
  ] as const
}

/** What a study's curves are drawn against. Absent for a sky map, and for one case, which gets histograms. */
export const variableOf = (study: Study) =>
  study.direction ? variablesOf(study).find(({ values }) => values.length > 1) : undefined

/** The rows that make one curve, histogram or map, named by what sets them apart. */
export function seriesOf(study: Study, rows: StudyRow[]): { name: string; rows: StudyRow[] }[] {
  const others = variablesOf(study).filter(({ key, values }) => values.length > 1 && key !== variableOf(study)?.key)
  const nameOf = (row: StudyRow): string =>
    [
      row.estimator,
      ...(study.stations.length > 1 ? [row.station] : []),
      ...others.map(({ key, unit }) => `${row[key]} ${unit}`),
    ].join(' · ')
  return groups(rows, nameOf).map(([name, own]) => ({ name, rows: own }))
}

export function keyOf(study: Study, rows: StudyRow[], palette: Palette): KeyEntry[] {
  if (!study.direction) return []
  const bound = {
    name: `Cramér-Rao bound${describeClutter(study).length > 0 ? ' without clutter' : ''}`,
    colour: palette.muted,
    dashed: true,
  }
  if (!variableOf(study)) return [{ name: 'Gaussian fit', colour: palette.ink }, bound]
  return [...seriesOf(study, rows).map(({ name }, i) => ({ name, colour: seriesColour(palette, i) })), bound]
}

export function describeStudy(study: Study): string {
  const { stations, direction, runs, driftHzPerS, waveform } = study
  const held = variablesOf(study).filter(
    ({ key, values }) => values.length === 1 && (key !== 'dopplerHz' || values[0] !== 0),
  )
  return [
    ...(stations.length === 1 ? [stations[0].name] : []),
    direction ? `azimuth ${direction.azimuthDeg}°, elevation ${direction.elevationDeg}°` : 'the whole sky',
    ...(waveform && waveform.kind !== 'tone' ? [describeWaveform(waveform)] : []),
    ...held.map(({ name, values, unit }) => `${name} ${values[0]} ${unit}`),
    ...(driftHzPerS ? [`drift ${driftHzPerS} Hz/s`] : []),
    ...describeClutter(study),
    `${runs} runs each`,
  ].join(' · ')
}
