import { join } from 'node:path'
import * as z from 'zod'
import { channelsNeeded } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { staleWarnings } from '../../engine/sky/prediction'
import { HIGHEST_RATE_HZ, MOST_CHANNELS } from '../../formats/capture/layout'
import { orbitSchema } from '../../formats/orbit-file'
import { stationSchema } from '../../formats/station/schema'
import { pathSchema } from '../../formats/workspace'
import { FORMATS } from '../../recording/device'
import { listDevices } from '../../recording/devices'
import { freeName, roomS } from '../../recording/disk'
import { passSlots, stampedName } from '../../recording/schedule'
import { wordNotices } from '../../wording'
import { method } from './method'
import { nothing } from './params'

const inputSchema = z.strictObject({
  device: z.string().max(500),
  channels: z.int().min(1).max(MOST_CHANNELS),
  sampleRateHz: z.int().min(1).max(HIGHEST_RATE_HZ),
  encoding: z.enum(FORMATS),
  station: stationSchema,
})

const planSchema = z.strictObject({
  folder: pathSchema,
  startMs: z.number().optional(),
  durationS: z.number().positive().optional(),
  passes: z
    .strictObject({
      orbit: orbitSchema,
      leastElevationDeg: z.number().min(-5).max(90),
      hours: z
        .number()
        .positive()
        .max(24 * 62),
    })
    .optional(),
})

export const RECORDING_METHODS = {
  listDevices: method(nothing, async (_, { access }) => ({
    ...(await listDevices()),
    formats: FORMATS,
    folder: access.root,
  })),

  openDevice: method(inputSchema, async (input, { recording }) => {
    // An ALSA name can spell out plug-ins that write files and run programs, so a page may name only what is listed.
    if (!(await listDevices()).devices.some(({ id }) => id === input.device)) {
      throw new UserError(`${input.device} is not there. Check that it is plugged in, and look for devices again.`)
    }
    const needed = channelsNeeded(input.station)
    if (needed > input.channels)
      throw new UserError(`${input.station.name} needs ${needed} channels. Record at least that many.`)
    await recording.open(input)
  }),

  closeDevice: method(nothing, (_, { recording }) => recording.close()),

  /** Returns warnings. */
  startRecording: method(
    planSchema,
    async ({ folder: named, startMs, durationS, passes }, { recording, access, context }) => {
      const folder = access.check(named)
      const { station, device } = recording.input() as z.output<typeof inputSchema>
      if (startMs !== undefined && startMs < Date.now())
        throw new UserError('That start time has passed. Give a later one, or record now.')
      const name = stampedName(device === 'simulated' ? 'Simulated' : station.name, startMs ?? Date.now())
      await recording.schedule(
        passes
          ? passSlots(folder, station, passes.orbit, passes.leastElevationDeg, passes.hours)
          : [{ path: freeName(join(folder, name)), startMs, durationS }],
      )
      return passes ? wordNotices(staleWarnings(passes.orbit, Date.now()), context.door).warnings : []
    },
  ),

  stopRecording: method(nothing, (_, { recording }) => recording.stop()),

  recorderStatus: method(
    z.strictObject({ folder: pathSchema.optional() }),
    async ({ folder }, { recording, access }) => {
      const status = await recording.status()
      return status && { ...status, roomS: folder ? roomS(access.check(folder), status.input) : undefined }
    },
  ),
}
