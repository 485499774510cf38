import { effect, signal, untracked } from '@preact/signals'
import { fromBase64 } from '../service/bytes'
import { call } from '../service/client'
import { activeView } from './navigation'
import { clamp, cursorS, durationS, moveCursor, selection } from './timeline'
import { capture, source } from './tracks'
import { paths } from './workspace'

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64]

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
  speed.value = SPEEDS[clamp(SPEEDS.indexOf(speed.value) + steps, 0, SPEEDS.length - 1)]
}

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

// The sound is the capture at the cursor, piece by piece and always at its true pitch. At 1× the pieces join up.
effect(() => {
  const summary = capture.result.value
  const channel = heardChannel.value
  if (!isPlaying.value || !channel || !summary) return
  const context = new AudioContext()
  const rateHz = clamp(summary.sampleRateHz, ...AUDIBLE_RATES_HZ)
  const frames = Math.round(PIECE_S * rateHz)
  let dueS = 0
  let nextTimeS = Number.NaN
  const schedule = async (): Promise<void> => {
    if (dueS > context.currentTime + PIECE_S) return
    const startS = Math.max(dueS, context.currentTime + 0.05)
    dueS = startS + frames / rateHz
    const expectedS = untracked(() => cursorS.value + (startS - context.currentTime) * speed.value)
    const timeS = speed.peek() === 1 && Math.abs(expectedS - nextTimeS) < 0.15 ? nextTimeS : expectedS
    nextTimeS = timeS + frames / summary.sampleRateHz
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
  // A capture that can no longer be read is reported by the plots.
  const timer = setInterval(() => schedule().catch(() => {}), 40)
  return () => {
    clearInterval(timer)
    void context.close()
  }
})
