import { computed, effect, signal, untracked } from '@preact/signals'
import { clamp } from '../../main/engine/core/angles'
import { fromBase64 } from '../service/bytes'
import { call } from '../service/client'
import { activeView } from './navigation'
import { notify } from './notices'
import { chosenSound, heardBetween, soundPlan, soundRequest } from './sound'
import { cursorS, durationS, moveCursor, selection } from './timeline'
import { paths } from './workspace'

const USUAL_SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64]
const SLOW_SPEEDS = [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1]
const FAST_SPEEDS = [250, 1000, 4000, 16_000, 64_000]
/** The further speeds are offered only where the capture then takes a time that can be watched. */
const WATCHABLE_S = [5, 10] as const

/** The speed at which the sound runs on unbroken. */
const soundSpeed = computed(() => (soundRequest.value && soundPlan.result.value?.speedUp) || 1)

export const speeds = computed(() =>
  [
    ...new Set([
      ...SLOW_SPEEDS.filter((slow) => durationS.value / slow <= WATCHABLE_S[1]),
      ...USUAL_SPEEDS,
      ...FAST_SPEEDS.filter((fast) => durationS.value / fast >= WATCHABLE_S[0]),
      soundSpeed.value,
    ]),
  ].sort((a, b) => a - b),
)

export const isPlaying = signal(false)
export const isLooping = signal(false)
export const speed = signal(1)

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
  if (soundSpeed.value > 1) speed.value = soundSpeed.value
  else if (durationS.value < BRIEF_S) speed.value = speeds.peek()[0]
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
/** As heard. A cursor further than this from the sound has been moved, and the sound goes after it. */
const LARGEST_SLIP_S = 0.15

function giveUpSound(message: string): void {
  chosenSound.value = 0
  notify('error', `The sound cannot be played. ${message}`)
}

effect(() => {
  const message = soundPlan.error.value
  if (message) untracked(() => giveUpSound(message))
})

// Kept while only a delay or the aim changes, so that the sound does not break.
const soundRateHz = computed(() => soundRequest.value && soundPlan.result.value?.rateHz)

// The sound is the capture at the cursor, piece by piece and always at one pitch. At its own speed the pieces join up.
effect(() => {
  const rateHz = soundRateHz.value
  if (!isPlaying.value || !rateHz) return
  // At the sound's own rate, since pieces that are resampled one by one click where they meet.
  const context = new AudioContext({ sampleRate: Math.round(rateHz) })
  const { sampleRate } = context
  const count = Math.round(PIECE_S * sampleRate)
  let dueFrame = 0
  let nextFirst = Number.NaN
  const schedule = async (): Promise<void> => {
    const plan = soundPlan.result.value
    if (!plan || dueFrame > context.currentTime * sampleRate + count) return
    const startFrame = Math.max(dueFrame, Math.ceil((context.currentTime + 0.05) * sampleRate))
    dueFrame = startFrame + count
    const framesPerS = rateHz / plan.speedUp
    const expected = Math.round(
      (cursorS.value + (startFrame / sampleRate - context.currentTime) * speed.value) * framesPerS,
    )
    const runsOn = speed.value === plan.speedUp && Math.abs(expected - nextFirst) < LARGEST_SLIP_S * rateHz
    const first = runsOn ? nextFirst : expected
    nextFirst = first + count
    // A piece's frames reach into its neighbours'.
    const heard = heardBetween((first - count) / framesPerS, (first + 2 * count) / framesPerS)
    if (!heard) return
    const samples = new Int16Array(fromBase64(await call('soundPiece', { ...plan.asked, heard, first, count })).buffer)
    if (context.state === 'closed') return
    const buffer = context.createBuffer(1, count, sampleRate)
    buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / 32768))
    const node = new AudioBufferSourceNode(context, { buffer })
    node.connect(context.destination)
    node.start(startFrame / sampleRate)
  }
  const timer = setInterval(() => schedule().catch((error: Error) => giveUpSound(error.message)), 40)
  return () => {
    clearInterval(timer)
    void context.close()
  }
})
