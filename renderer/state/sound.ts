import { computed, signal } from '@preact/signals'
import { firstWhere } from '../../main/engine/core/gaps'
import { type Angles, toDirection } from '../../main/engine/core/vector'
import { aimsOf } from '../../main/engine/track/aim'
import type { Params } from '../../main/service/api'
import { call } from '../service/client'
import { chooseSavePath, fileName, fileStem } from '../service/files'
import { query } from '../service/query'
import { attempt, notify } from './notices'
import { durationS, selection } from './timeline'
import { capture, mainTraces, request, source, track } from './tracks'
import { stationAsTuned } from './tuning'
import { hasStation, settings, station } from './workspace'

/** A channel's number from 1, or 0 for silence; the beam that follows a source; or the beam in `typedAim`. */
export type SoundChoice = number | `source ${number}` | 'direction'

export const chosenSound = signal<SoundChoice>(0)
export const typedAim = signal<Angles>({ azimuthDeg: 0, elevationDeg: 0 })

export const soundChoices = computed((): [SoundChoice, string][] => {
  const summary = capture.result.value
  const iq = hasStation.value ? station.value.receiver.sampling === 'iq' : summary?.metadata.isComplex
  const channels = Math.floor((summary?.channels ?? 0) / (iq ? 2 : 1))
  const sources = Math.max(1, mainTraces.value.length)
  const beams = Array.from({ length: sources }, (_, i): [SoundChoice, string] => [
    `source ${i + 1}`,
    sources > 1 ? `Beam on source ${i + 1}` : 'Beam on the source',
  ])
  beams.push(['direction', 'Beam toward…'])
  return [
    [0, 'No sound'],
    ...(hasStation.value ? beams : []),
    ...Array.from({ length: channels }, (_, i): [SoundChoice, string] => [i + 1, `Listen to ${i + 1}`]),
  ]
})

/** The choice, while this capture offers it. */
export const sound = computed(() =>
  soundChoices.value.some(([one]) => one === chosenSound.value) ? chosenSound.value : 0,
)

const followedSource = computed(() => Number(/^source (\d+)/.exec(String(sound.value))?.[1] ?? 0))
const followedAims = computed(() => aimsOf(track.result.value?.rows ?? [], followedSource.value))
export const hasNothingToFollow = computed(() => followedSource.value > 0 && followedAims.value.length === 0)

const isSounding = computed(() => sound.value !== 0)

export const soundRequest = computed(() =>
  source.value && isSounding.value
    ? { ...source.value, tuning: hasStation.value ? { station: stationAsTuned.value, band: settings.value.band } : {} }
    : undefined,
)

/** With the request that it answers, since pieces must be asked for at that request's rate. */
export const soundPlan = query(
  () => soundRequest.value,
  async (asked, options) => ({ ...(await call('planSound', asked, options)), asked }),
)

/** What is to be heard between two times. Nothing while the source has no bearing. */
export function heardBetween(fromS: number, toS: number): Params<'soundPiece'>['heard'] | undefined {
  if (typeof sound.value === 'number') return sound.value ? { channel: sound.value } : undefined
  if (sound.value === 'direction') return { aims: [{ timeS: 0, direction: toDirection(typedAim.value) }] }
  const all = followedAims.value
  const [first, end] = [fromS, toS].map((timeS) => firstWhere(all, (aim) => aim.timeS > timeS))
  return all.length > 0 ? { aims: all.slice(Math.max(0, first - 1), end + 1) } : undefined
}

/** Saves the selection, or else the whole capture, as it is heard. */
export const exportSound = (): Promise<void> =>
  attempt(async (options) => {
    const [asked, analysis, followed, heard] = [
      soundRequest.value,
      request.value,
      followedSource.value,
      heardBetween(0, 0),
    ]
    if (!asked || !heard) return
    const stem = `${fileStem(asked.paths[0])} ${'channel' in heard ? `channel ${heard.channel}` : 'beam'}`
    const path = await chooseSavePath('Export the sound', 'WAV', stem, 'wav')
    if (!path) return
    const spanS = selection.value ?? [0, durationS.value]
    if (followed && analysis) await call('exportTrackedSound', { ...analysis, source: followed, spanS, path }, options)
    else await call('exportSound', { ...asked, heard, spanS, path }, options)
    notify('done', `Exported ${fileName(path)}`)
  })
