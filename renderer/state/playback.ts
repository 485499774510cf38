import { computed, effect, signal, untracked } from '@preact/signals'
import { rateText } from '../../plots/format'
import { fromBase64 } from '../service/bytes'
import { call } from '../service/client'
import { activeView } from './navigation'
import { notify } from './notices'
import { clamp, cursorS, durationS, moveCursor, selection } from './timeline'
import { capture, source } from './tracks'
import { paths } from './workspace'

const USUAL_SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64]
const SLOW_SPEEDS = [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1]
const FAST_SPEEDS = [250, 1000, 4000, 16_000, 64_000]
/** The further speeds are offered only where the capture then takes a time that can be watched. */
const WATCHABLE_S = [5, 10] as const

export const speeds = computed(() => [
  ...SLOW_SPEEDS.filter((slow) => durationS.value / slow <= WATCHABLE_S[1]),
  ...USUAL_SPEEDS,
  ...FAST_SPEEDS.filter((fast) => durationS.value / fast >= WATCHABLE_S[0]),
])

export const isPlaying = signal(false)
export const isLooping = signal(false)
export const speed = signal(1)
/** From 1; 0 is silence. */
export const heardChannel = signal(0)

export function togglePlay(): void {
  if (!isPlaying.value && cursorS.value >= durationS.value) moveCursor(0)
  isPlaying.value = !isPlaying.value
}

export function changeSpeed(steps: number): void {
  const all = speeds.value
  speed.value = all[clamp(all.indexOf(speed.value) + steps, 0, all.length - 1)]
}

// At its own speed, a capture this brief would be over in a few frames.
const BRIEF_S = 0.1

effect(() => {
  if (durationS.value < BRIEF_S) speed.value = speeds.value[0]
  else if (!USUAL_SPEEDS.includes(speed.peek())) speed.value = 1
})

effect(() => {
  activeView.value
  paths.value
  isPlaying.value = false
})

effect(() => {
  if (!isPlaying.value) return
  let lastMs = performance.now()
  const tick = (): void => {
    const nowMs = performance.now()
    const [fromS, toS] = (isLooping.value && selection.value) || [0, durationS.value]
    const nextS = Math.max(fromS, cursorS.value + (speed.value * (nowMs - lastMs)) / 1000)
    lastMs = nowMs
    frame = requestAnimationFrame(tick)
    moveCursor(nextS > toS && isLooping.value ? fromS + ((nextS - fromS) % (toS - fromS)) : nextS)
    if (nextS > toS && !isLooping.value) isPlaying.value = false
  }
  let frame = requestAnimationFrame(tick)
  return () => cancelAnimationFrame(frame)
})

const PIECE_S = 0.25
/** Web Audio takes buffers only within these rates. */
const AUDIBLE_RATES_HZ = [3000, 384_000] as const

/** Why the capture cannot be listened to, if so. */
export const inaudibility = computed(() => {
  const rateHz = capture.result.value?.sampleRateHz
  if (rateHz === undefined || rateHz === clamp(rateHz, ...AUDIBLE_RATES_HZ)) return undefined
  return {
    brief: `No sound at ${rateText(rateHz)}`,
    whole: `Only sample rates of ${AUDIBLE_RATES_HZ.map(rateText).join(' to ')} can be played.`,
  }
})

function giveUpSound(error: Error): void {
  heardChannel.value = 0
  notify('error', `The sound cannot be played. ${error.message}`)
}

// The sound is the capture at the cursor, piece by piece and always at its true pitch. At 1× the pieces join up.
effect(() => {
  const summary = capture.result.value
  const channel = heardChannel.value
  if (!isPlaying.value || !channel || !summary || inaudibility.value) return
  const context = new AudioContext()
  const rateHz = summary.sampleRateHz
  const frames = Math.round(PIECE_S * rateHz)
  let dueS = 0
  let nextTimeS = Number.NaN
  const schedule = async (): Promise<void> => {
    if (dueS > context.currentTime + PIECE_S) return
    const startS = Math.max(dueS, context.currentTime + 0.05)
    dueS = startS + frames / rateHz
    const expectedS = untracked(() => cursorS.value + (startS - context.currentTime) * speed.value)
    const timeS = speed.peek() === 1 && Math.abs(expectedS - nextTimeS) < 0.15 ? nextTimeS : expectedS
    nextTimeS = timeS + frames / rateHz
    const samples = new Int16Array(
      fromBase64(
        await call('listen', { paths: summary.paths, station: source.peek()?.station, channel, timeS, frames }),
      ).buffer,
    )
    if (context.state === 'closed') return
    const buffer = context.createBuffer(1, samples.length, rateHz)
    buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / 32768))
    const node = new AudioBufferSourceNode(context, { buffer })
    node.connect(context.destination)
    node.start(startS)
  }
  const timer = setInterval(() => schedule().catch(giveUpSound), 40)
  return () => {
    clearInterval(timer)
    void context.close()
  }
})
