import { DiagnosticError } from '../../engine/core/diagnostics'
import { UserError } from '../../engine/core/errors'
import { KRAKEN_SAMPLE_BYTES, type KrakenFrame, type KrakenFrames, MOST_KRAKEN_FRAMES } from './kraken-frames'
import { type CaptureFile, checkShape, type StoredGroup } from './layout'
import { type Metadata, type Overrun, startAt, tunedTo } from './metadata'

const FROM = 'the KrakenSDR frames'
/** Frames are stamped by a busy computer, so within this their count is the better clock. */
const STAMP_JITTER_S = 2

const lengthS = ({ samples, sampleRateHz }: KrakenFrame): number => samples / sampleRateHz
const isSound = ({ isAligned, isOverdriven }: KrakenFrame): boolean => isAligned && !isOverdriven

/** The time between two frames that are kept, if anything tells. */
function lostBetween(before: KrakenFrame, skipped: KrakenFrame[], after: KrakenFrame): number | undefined {
  const missing = ((after.index - before.index) | 0) - 1 - skipped.length
  const stampedS = (after.stampMs - before.stampMs) / 1000 - lengthS(before)
  const lengthsS = skipped.map(lengthS)
  const isTimed = (seconds: number): boolean => seconds > 0 && Number.isFinite(seconds)
  const countedS = lengthsS.reduce((sum, s) => sum + (isTimed(s) ? s : lengthS(before)), missing * lengthS(before))
  if (after.stampMs <= before.stampMs) return missing < 0 ? undefined : countedS
  // The count starts again when the software does, and an empty frame does not say how long it stood for.
  const isCounted = missing >= 0 && lengthsS.every(isTimed) && Math.abs(stampedS - countedS) <= STAMP_JITTER_S
  if (isCounted) return countedS
  return stampedS > 0 ? stampedS : missing < 0 ? undefined : countedS
}

function marksOf(all: KrakenFrame[], kept: Set<KrakenFrame>): Pick<Metadata, 'overruns' | 'retunes'> {
  const overruns: Overrun[] = []
  const retunes: NonNullable<Metadata['retunes']> = []
  let [stored, skipped] = [0, [] as KrakenFrame[]]
  let before: KrakenFrame | undefined
  for (const frame of all) {
    if (!kept.has(frame)) {
      skipped.push(frame)
      continue
    }
    const lostS = before ? lostBetween(before, skipped, frame) : 0
    if (lostS !== 0) overruns.push({ frame: stored, lostS })
    if (before && frame.centreHz !== before.centreHz) retunes.push({ frame: stored, hz: frame.centreHz })
    stored += frame.samples
    before = frame
    skipped = []
  }
  return { overruns: overruns.length ? overruns : undefined, retunes: retunes.length ? retunes : undefined }
}

function groupsOf(frames: KrakenFrame[]): StoredGroup[] {
  return Array.from({ length: frames[0].receivers }, (_, receiver) => ({
    channels: 2,
    encoding: 'f32',
    bigEndian: false,
    extents: frames.map(({ path, byteOffset, samples }) => ({
      path,
      byteOffset: byteOffset + receiver * samples * KRAKEN_SAMPLE_BYTES,
      frames: samples,
    })),
  }))
}

/** As in "2 not aligned, 1 overdriven". */
function faultsOf(frames: KrakenFrame[]): string {
  const counts = {
    'not aligned': frames.filter(({ isAligned }) => !isAligned).length,
    overdriven: frames.filter(({ isAligned, isOverdriven }) => isAligned && isOverdriven).length,
    'at another tuning': frames.filter(isSound).length,
  }
  return Object.entries(counts)
    .flatMap(([fault, count]) => (count > 0 ? `${count} ${fault}` : []))
    .join(', ')
}

function whyEmpty(wanted: KrakenFrame[], isCalibration: boolean): string {
  if (isCalibration) {
    return (
      `none of its calibration frames can be used (${faultsOf(wanted)}). ` +
      'If its data frames hold a common signal, copy them out with "skybearing excerpt".'
    )
  }
  return wanted.length > 0
    ? `none of its data frames can give a bearing (${faultsOf(wanted)}).`
    : 'it has no whole data frame.'
}

/**
 * The frames of one or more files as one capture: those that heard the antennas, or with `prefersCalibration` those
 * that heard the noise source, if there are any.
 */
export function readKraken(files: KrakenFrames[], prefersCalibration = false): CaptureFile {
  const firstMs = ({ frames }: KrakenFrames): number => frames[0]?.stampMs ?? 0
  const all = [...files].sort((a, b) => firstMs(a) - firstMs(b)).flatMap(({ frames }) => frames)
  if (all.length > MOST_KRAKEN_FRAMES) throw new UserError(`there are over ${MOST_KRAKEN_FRAMES} frames, the limit.`)
  const warnings = files.flatMap((file) => file.warnings)
  const hasCalibration = all.some(({ kind }) => kind === 'calibration')
  const isCalibration = prefersCalibration && hasCalibration
  const kind = isCalibration ? 'calibration' : 'data'
  const wanted = all.filter((frame) => frame.kind === kind)
  let kept = wanted.filter(isSound)
  if (wanted.length === 0 && hasCalibration)
    throw new DiagnosticError(
      { code: 'only-calibration-frames' },
      warnings.map((text) => ({ code: 'capture-file', text })),
    )
  if (kept.length === 0) throw new UserError([whyEmpty(wanted, isCalibration), ...warnings].join(' '))
  if (isCalibration) {
    // A calibration is of one tuning, and that of the data is the one that matters.
    const dataHz = all.find((frame) => frame.kind === 'data' && isSound(frame))?.centreHz
    const { centreHz } = kept.find((frame) => frame.centreHz === dataHz) ?? kept[0]
    kept = kept.filter((frame) => frame.centreHz === centreHz)
  }
  const [{ receivers, sampleRateHz, centreHz, stampMs }] = kept
  checkShape(2 * receivers, sampleRateHz)
  const odd = kept.find((frame) => frame.receivers !== receivers || frame.sampleRateHz !== sampleRateHz)
  if (odd) {
    throw new UserError(
      `its frames change from ${receivers} channels at ${sampleRateHz} Hz to ${odd.receivers} at ${odd.sampleRateHz} Hz, ` +
        `at frame ${odd.index}, so they are not one capture.`,
    )
  }
  const keptSet = new Set(kept)
  const faults = faultsOf(wanted.filter((frame) => !keptSet.has(frame)))
  if (faults) warnings.push(`Some of its ${wanted.length} ${kind} frames were left out: ${faults}.`)
  if (isCalibration)
    warnings.push('Its calibration frames were used. The noise source passes through neither antennas nor cables.')
  return {
    container: 'KrakenSDR',
    warnings,
    metadata: {
      start: startAt(stampMs, true, FROM),
      frequency: tunedTo(centreHz, FROM),
      isComplex: true,
      // A common signal needs no clock, and brief bursts far apart would leave no window whole.
      ...(isCalibration ? {} : marksOf(all, keptSet)),
    },
    layout: { sampleRateHz, frames: kept.reduce((sum, { samples }) => sum + samples, 0), groups: groupsOf(kept) },
  }
}
