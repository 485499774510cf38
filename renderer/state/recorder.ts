import { batch, computed, effect, signal } from '@preact/signals'
import type { OrbitElements } from '../../main/engine/sky/orbit'
import type { TrackRow } from '../../main/engine/track/row'
import type { Format } from '../../main/recording/device'
import type { Result } from '../../main/service/api'
import { call, desktop } from '../service/client'
import { chooseFiles } from '../service/files'
import { activeView, showView } from './navigation'
import { notify } from './notices'
import { openFiles } from './opening'
import { patcher } from './setter'
import { station } from './workspace'

const POLL_MS = 250
/** Five minutes of readings. */
const MOST_READINGS = 1200
export const WATERFALL_S = 60

export const form = signal({
  device: undefined as string | undefined,
  /** As many as the station needs, if absent. */
  channels: undefined as number | undefined,
  sampleRateHz: 48_000,
  encoding: 's16' as Format,
  folder: undefined as string | undefined,
  when: 'now' as 'now' | 'later' | 'passes',
  startMs: undefined as number | undefined,
  durationS: undefined as number | undefined,
  orbit: undefined as OrbitElements | undefined,
  leastElevationDeg: 10,
  hours: 168,
})
export const editForm = patcher(form)

export const offer = signal<Result<'listDevices'> | undefined>(undefined)
export const status = signal<Result<'recorderStatus'>>(undefined)
export const problem = signal<string | undefined>(undefined)
export const planWarnings = signal<string[]>([])
export const readings = signal<{ timeS: number; row?: TrackRow; shades?: number[] }[]>([])
export const isListening = computed(() => !!status.value?.isOpen)
export const isRecording = computed(() => !!status.value?.take || !!status.value?.waiting.length)

/** Failures belong beside the controls, and stay until the next attempt. */
async function trying(work: () => Promise<unknown>): Promise<void> {
  problem.value = undefined
  try {
    await work()
    await refresh()
  } catch (error) {
    problem.value = (error as Error).message
  }
}

async function refresh(): Promise<void> {
  const next = await call('recorderStatus', { folder: form.value.folder })
  const wasRecording = isRecording.value
  const takesBefore = status.value?.finished.length ?? 0
  batch(() => {
    status.value = next
    const { row, spectrum } = next?.glance ?? {}
    const timeS = performance.now() / 1000
    if (spectrum)
      readings.value = [
        ...readings.value.slice(-MOST_READINGS),
        { timeS, row: row && { ...row, timeS }, shades: spectrum.shades },
      ]
  })
  if (!next || !wasRecording || isRecording.value) return
  if (next.failure) return notify('error', `The recording stopped. ${next.failure} What was recorded is kept.`)
  const take = next.finished.slice(takesBefore).at(-1)
  if (!take) return
  // Someone at work on another capture is told, not interrupted.
  if (activeView.value !== 'Record') return notify('done', 'The recording has finished. It is listed under Record.')
  await openFiles([take.path])
  showView('Replay')
}

export const lookForDevices = (): Promise<void> =>
  trying(async () => {
    offer.value = await call('listDevices', {})
    editForm({ folder: form.value.folder ?? offer.value.folder })
    if (!offer.value.devices.some(({ id }) => id === form.value.device)) chooseDevice(offer.value.devices[0].id)
  })

export function chooseDevice(id: string): void {
  const { sampleRateHz = form.value.sampleRateHz, format = form.value.encoding } =
    offer.value?.devices.find((device) => device.id === id) ?? {}
  editForm({ device: id, sampleRateHz, encoding: format })
}

async function open(channels: number): Promise<void> {
  const { device = '', sampleRateHz, encoding } = form.value
  const input = { device, channels, sampleRateHz, encoding, station: station.value }
  if (isListening.value && JSON.stringify(status.value?.input) === JSON.stringify(input)) return
  await call('openDevice', input)
  batch(() => {
    readings.value = []
    status.value = undefined
  })
}

export const listen = (channels: number): Promise<void> => trying(() => open(channels))
export const stopListening = (): Promise<void> => trying(() => call('closeDevice', {}))
export const stopRecording = (): Promise<void> => trying(() => call('stopRecording', {}))

export async function chooseFolder(): Promise<void> {
  const [folder] = await chooseFiles({
    title: 'Folder for recordings',
    kind: 'Recordings',
    extensions: ['wav'],
    mode: 'folder',
  })
  if (folder) editForm({ folder })
}

export const record = (channels: number): Promise<void> =>
  trying(async () => {
    if (!form.value.folder) await chooseFolder()
    const { folder, when, startMs, durationS, orbit, leastElevationDeg, hours } = form.value
    if (!folder) return
    await open(channels)
    const passes = orbit && { orbit, leastElevationDeg, hours }
    planWarnings.value = await call(
      'startRecording',
      when === 'passes' ? { folder, passes } : { folder, durationS, startMs: when === 'later' ? startMs : undefined },
    )
    // Known at once, so that even a recording that ends before the next look is opened.
    status.value = status.value && { ...status.value, waiting: [{ path: folder }] }
  })

/** Follows the recorder, which may have been started by an earlier page. */
export function followRecorder(): void {
  void refresh().catch(() => {})
  const shouldPoll = computed(() => isRecording.value || (isListening.value && activeView.value === 'Record'))
  effect(() => {
    if (!shouldPoll.value) return
    let isWaiting = false
    const timer = setInterval(async () => {
      if (isWaiting) return
      isWaiting = true
      await refresh().catch((error) => {
        problem.value = error.message
      })
      isWaiting = false
    }, POLL_MS)
    return () => clearInterval(timer)
  })
  if (!desktop) addEventListener('beforeunload', (event) => isRecording.value && event.preventDefault())
}
