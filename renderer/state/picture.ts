// What the spectrogram shows: which channels, which frequencies, and in what colours.
import { batch, computed, effect, signal } from '@preact/signals'
import { range } from 'd3-array'
import { channelsNeeded, channelsOf } from '../../main/engine/array/station'
import { clamp } from '../../main/engine/core/angles'
import { type PictureInputs, wholeBand } from '../../main/engine/signal/picture-plan'
import { searchBand } from '../../main/engine/signal/plan'
import type { Range } from '../../plots/axis'
import type { Colouring } from '../../plots/picture/colours'
import { durationS } from './timeline'
import { capture, track } from './tracks'
import { stationAsTuned } from './tuning'
import { hasStation, paths, raw, receiver, settings, station } from './workspace'

/** The capture now open, and never the one before it. */
export const summary = computed(() => (capture.isStale.value ? undefined : capture.result.value))

/** The station says how to read the channels, unless the capture has too few for it. */
export const isReadByStation = computed(
  () => !!summary.value && hasStation.value && channelsNeeded(station.value) <= summary.value.channels,
)

export const chosenIq = signal<boolean | undefined>(undefined)
export const mayBeIq = computed(() => !!summary.value && summary.value.channels % 2 === 0)
/** No sound recorder runs this fast, and a radio's two channels are its I and Q. */
const RADIO_RATE_HZ = 900_000
const seemsIq = computed(() => {
  const { metadata, channels, sampleRateHz = 0 } = summary.value ?? {}
  return !!metadata?.isComplex || (channels === 2 && sampleRateHz >= RADIO_RATE_HZ)
})
export const isIq = computed(() =>
  isReadByStation.value ? receiver.value.sampling === 'iq' : mayBeIq.value && (chosenIq.value ?? seemsIq.value),
)

/** From 1. With I/Q they count pairs. */
export const allChannels = computed(() =>
  range(1, 1 + Math.floor((summary.value?.channels ?? 0) / (isIq.value ? 2 : 1))),
)
const chosenChannel = signal(0)
/** 0 for all of them. */
export const channel = computed(() => (allChannels.value.includes(chosenChannel.value) ? chosenChannel.value : 0))
export function showChannel(number: number): void {
  chosenChannel.value = number
}

export const inputs = computed(
  (): PictureInputs => ({
    channels: channel.value ? [channel.value] : isReadByStation.value ? channelsOf(station.value) : allChannels.value,
    iq: isIq.value,
    isQFirst: isReadByStation.value && receiver.value.isQFirst,
  }),
)

export const recordedBand = computed(
  () =>
    summary.value &&
    wholeBand(summary.value.sampleRateHz, isIq.value, isReadByStation.value ? receiver.value : undefined),
)

/** As text, so that an edit elsewhere in the station redraws nothing. */
const receiverText = computed(() => JSON.stringify(stationAsTuned.value.receiver))

const stationBand = computed((): Range | undefined => {
  if (!hasStation.value || !summary.value) return undefined
  try {
    return searchBand(JSON.parse(receiverText.value), summary.value.sampleRateHz)
  } catch {
    // The capture does not hold the station's signal, as the track's error says.
    return undefined
  }
})

export const searchedBand = computed(() =>
  summary.value && hasStation.value ? (settings.value.band ?? stationBand.value) : undefined,
)
/** The station suits the capture, as far as can be told before a track. */
export const stationFits = computed(() => isReadByStation.value && !!stationBand.value)

/** The searched band and some of its surroundings. */
const aroundSearch = computed((): Range | undefined => {
  if (!stationFits.value || !searchedBand.value || !stationBand.value) return undefined
  const [lowHz, highHz] = searchedBand.value
  const marginHz = (highHz - lowHz) / 2
  const isInside = lowHz >= stationBand.value[0] && highHz <= stationBand.value[1]
  const [floorHz, ceilingHz] = (isInside ? stationBand.value : recordedBand.value) as Range
  return [Math.max(floorHz, lowHz - marginHz), Math.min(ceilingHz, highHz + marginHz)]
})

export const chosenBand = signal<Range | 'whole' | 'searched' | undefined>(undefined)

/** At first everything, unless the station is for one beacon, whose Doppler curve would be lost in that. */
export const bandChoice = computed(
  () => chosenBand.value ?? (stationFits.value && receiver.value.signal === 'tone' ? 'searched' : 'whole'),
)

export const shownBand = computed((): Range | undefined => {
  const [whole, choice] = [recordedBand.value, bandChoice.value]
  const wanted = choice === 'whole' ? whole : choice === 'searched' ? aroundSearch.value : choice
  return whole && wanted && wanted[0] >= whole[0] && wanted[1] <= whole[1] && wanted[0] < wanted[1] ? wanted : whole
})

/** A band of fewer cycles than this in the whole capture, or a smaller share of the rate, shows nothing more. */
const FEWEST_CYCLES = 16
const LEAST_SHARE = 1e-5
const leastBandHz = (): number =>
  Math.max(FEWEST_CYCLES / durationS.value, LEAST_SHARE * (summary.value?.sampleRateHz ?? 0))

export function showBand(lowHz: number, widthHz: number): void {
  if (!recordedBand.value) return
  const [floorHz, ceilingHz] = recordedBand.value
  const fromHz = clamp(lowHz, floorHz, ceilingHz - widthHz)
  chosenBand.value = widthHz < ceilingHz - floorHz ? [fromHz, Math.min(ceilingHz, fromHz + widthHz)] : 'whole'
}

/** A factor below 1 zooms in. The frequency `share` of the way up stays where it is. */
export function zoomBandBy(factor: number, share = 0.5): void {
  if (!shownBand.value) return
  const [lowHz, highHz] = shownBand.value
  const widthHz = Math.max(factor * (highHz - lowHz), Math.min(highHz - lowHz, leastBandHz()))
  showBand(lowHz + share * (highHz - lowHz - widthHz), widthHz)
}

export const frameScale = signal(1)
/** From the noise to full brightness; 0 reaches the strongest pixel. */
export const contrastDb = signal(0)
export const chosenColouring = signal<Colouring>('azimuth')
/** A station that the analysis refuses, as for another tuning, would give wrong colours too. */
export const hasBearings = computed(() => stationFits.value && station.value.elements.length > 1 && !track.error.value)
export const colouring = computed((): Colouring => (hasBearings.value ? chosenColouring.value : 'strength'))

const captureKey = computed(() => JSON.stringify([paths.value, raw.value]))
effect(() => {
  captureKey.value
  batch(() => {
    chosenIq.value = undefined
    chosenChannel.value = 0
    chosenBand.value = undefined
  })
})
