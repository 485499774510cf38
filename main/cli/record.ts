import { dirname } from 'node:path'
import { type Command, Option } from 'commander'
import { clock } from '../../plots/format'
import { channelsNeeded } from '../engine/array/station'
import { UserError } from '../engine/core/errors'

import { staleWarnings } from '../engine/sky/prediction'
import { HIGHEST_RATE_HZ, MOST_CHANNELS } from '../formats/capture/layout'
import { formatTime, parseTime } from '../formats/time'
import { requireExtension } from '../library/files/write'
import { readOrbit } from '../library/orbits'
import { findStation } from '../library/stations'
import { FORMATS, type Format, type Input } from '../recording/device'
import { roomS } from '../recording/disk'
import { levelsOf } from '../recording/monitor'
import { createRecorder, type Recorder } from '../recording/recorder'
import { passSlots, type Slot } from '../recording/schedule'
import { createTail } from '../recording/tail'
import { examples, numberBetween, satelliteOption, stationOption, tleOption, wholeNumberBetween } from './options'
import { onInterrupt } from './signals'
import { showStatus, tell, tellNotices, warn } from './terminal'

interface Options {
  device: string
  channels: number
  rate: number
  format: Format
  duration?: number
  at?: number
  station?: string
  tle?: string
  satellite?: string
  minElevation: number
  hours: number
  output: string
}

function slotsFor({ station }: Input, { output, at, duration, tle, ...options }: Options): Slot[] {
  if (!tle) {
    if (at !== undefined && at < Date.now())
      throw new UserError(`${formatTime(at)} has passed. Give a later time, or leave --at out.`)
    requireExtension(output, ['wav'])
    return [{ path: output, startMs: at, durationS: duration }]
  }
  if (!station) throw new UserError('Recording passes needs --station, for its site.')
  if (at !== undefined || duration !== undefined)
    throw new UserError('With --tle the passes set the times. Leave out --at and --duration.')
  if (/\.wav$/i.test(output))
    throw new UserError(`${output}: with --tle, -o names a folder, which gets a file for each pass.`)
  const orbit = readOrbit(tle, options.satellite, Date.now())
  tellNotices(staleWarnings(orbit, Date.now()))
  return passSlots(output, station, orbit, options.minElevation, options.hours)
}

/** Once a second: a status line on a terminal, and a warning the first time a channel clips or falls silent. */
function watch(input: Input, recorder: Recorder, latest: () => Uint8Array): NodeJS.Timeout {
  const warned = new Set<string>()
  return setInterval(() => {
    if (recorder.isLost()) return showStatus(`Waiting for ${input.device} to come back`)
    const bytes = latest()
    const levels = bytes.length > 0 ? levelsOf(input, bytes) : []
    levels.forEach((level, i) => {
      const message = `channel ${i + 1} is ${level.fault}.`
      if (level.fault && !warned.has(message)) warn(message)
      warned.add(message)
    })
    const [take, next] = [recorder.take(), recorder.waitingFor()[0]]
    const room = roomS(dirname(take?.path ?? next?.path ?? '.'), input)
    const doing = take
      ? `Recording ${clock(take.frames / input.sampleRateHz)}`
      : `Starts in ${clock(((next?.startMs ?? 0) - Date.now()) / 1000)}`
    showStatus(
      `${doing} · ${room === undefined ? '' : `${clock(room)} of disk · `}dB ${levels.map(({ rmsDb }) => rmsDb.toFixed(0)).join(' ')}`,
    )
  }, 1000)
}

async function record(options: Options): Promise<void> {
  const station = options.station === undefined ? undefined : findStation(options.station)
  const input = {
    device: options.device,
    channels: options.channels,
    sampleRateHz: options.rate,
    encoding: options.format,
    station,
  }
  if (station && channelsNeeded(station) > input.channels) {
    throw new UserError(
      `${station.name} needs ${channelsNeeded(station)} channels. Give at least that many with --channels.`,
    )
  }
  const slots = slotsFor(input, options)
  const tail = createTail(input, 1)
  let timer: NodeJS.Timeout | undefined
  let recordedS = 0
  let wasInterrupted = false
  await new Promise<void>((resolve, reject) => {
    const recorder = createRecorder(input, {
      frames: tail.add,
      warn,
      overrun: ({ frame, lostS }) =>
        warn(
          `overrun at ${clock(frame / input.sampleRateHz, 1)}: ${lostS ? `about ${lostS.toFixed(2)} s of ` : ''}samples were lost.`,
        ),
      finished({ path, frames, overruns }) {
        recordedS += frames / input.sampleRateHz
        tell(
          `Recorded ${clock(frames / input.sampleRateHz, 1)} to ${path}, with ${overruns.length} overrun${overruns.length === 1 ? '' : 's'}.`,
        )
      },
      idle: () => recorder.close(),
      closed: (failure) => (failure ? reject(failure) : resolve()),
    })
    recorder.schedule(slots)
    for (const { path, startMs } of slots) if (startMs) tell(`At ${formatTime(startMs).slice(0, 19)}Z: ${path}`)
    onInterrupt(() => {
      wasInterrupted = true
      recorder.close()
    })
    timer = watch(input, recorder, tail.latest)
    recorder.open().catch(reject)
  }).finally(() => clearInterval(timer))
  if (wasInterrupted) return
  if (recordedS === 0)
    throw new UserError(`${input.device} ended before any samples were recorded. Check the program that feeds it.`)
  const lackingS = slots.reduce((total, slot) => total + (slot.durationS ?? 0), 0) - recordedS
  if (lackingS > 0.01) warn(`${input.device} gave ${clock(lackingS, 1)} less than was planned.`)
}

export function addRecord(program: Command): void {
  program
    .command('record')
    .summary('record every channel of a device')
    .description(
      'Records samples exactly as delivered, to a Broadcast WAV that is valid whenever it is stopped. Ctrl+C stops it.',
    )
    .requiredOption('--device <id>', 'alsa:NAME, pulse:NAME, audify:NAME, stdin or simulated: see "skybearing devices"')
    .requiredOption('--channels <count>', 'how many channels', wholeNumberBetween(1, MOST_CHANNELS))
    .requiredOption('--rate <hz>', 'samples a second', wholeNumberBetween(1, HIGHEST_RATE_HZ))
    .addOption(new Option('--format <format>', 'the sample format').choices(FORMATS).default('s16'))
    .option('--duration <seconds>', 'stop after this long', numberBetween(0.001, 1e8))
    .option('--at <iso>', 'start at this time, with its zone', parseTime)
    .addOption(stationOption('to store in the recording').makeOptionMandatory(false))
    .addOption(tleOption('record every pass of this satellite, into the folder that -o names'))
    .addOption(satelliteOption())
    .option('--min-elevation <degrees>', 'with --tle, record while it is above this', numberBetween(-5, 90), 10)
    .option('--hours <hours>', 'with --tle, keep going for this long', numberBetween(0.001, 24 * 62), 168)
    .requiredOption('-o, --output <file>', 'the new .wav file')
    .addHelpText(
      'after',
      examples(
        'record --device alsa:hw:1,0 --channels 8 --rate 48000 --format s32 --station roof.json -o pass.wav',
        'record --device alsa:hw:1,0 --channels 8 --rate 48000 --station roof.json --tle zacube1.tle -o passes/',
        'record --device simulated --channels 3 --rate 22000 --station hermanus --duration 10 -o trial.wav',
      ),
    )
    .action(record)
}
