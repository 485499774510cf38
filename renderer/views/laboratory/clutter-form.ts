import { signal } from '@preact/signals'
import type { Clutter } from '../../../main/engine/simulate/clutter/clutter'
import type { Scenario } from '../../../main/engine/simulate/scenario'

export const CLUTTER_SWITCHES = {
  hasCrashes: false,
  hasLocalNoise: false,
  hasHum: false,
  hasCommonNoise: false,
  hasDc: false,
  hasEcho: false,
}

/** Each kind keeps its numbers while it is switched off. They start as a poor site's. */
export const createClutterForm = () =>
  signal({
    ...CLUTTER_SWITCHES,
    crashesPerS: 8,
    crashDb: 30,
    noiseAzimuthDeg: 265,
    noiseElevationDeg: 3,
    noiseDb: 15,
    mainsHz: 50 as NonNullable<Clutter['hum']>['mainsHz'],
    humDb: 6,
    commonNoiseDb: 10,
    dcDb: 10,
    echoAzimuthDeg: 300,
    echoElevationDeg: 5,
    echoDb: -15,
  })

export type ClutterForm = ReturnType<typeof createClutterForm>

/** The part of a scenario, or of a study, that the form holds. */
export function clutterFrom({ value: form }: ClutterForm): Pick<Scenario, 'clutter' | 'reflection'> {
  return {
    clutter: {
      crashes: form.hasCrashes ? { perS: form.crashesPerS, levelDb: form.crashDb } : undefined,
      localNoise: form.hasLocalNoise
        ? { azimuthDeg: form.noiseAzimuthDeg, elevationDeg: form.noiseElevationDeg, levelDb: form.noiseDb }
        : undefined,
      hum: form.hasHum ? { mainsHz: form.mainsHz, levelDb: form.humDb } : undefined,
      commonNoiseDb: form.hasCommonNoise ? form.commonNoiseDb : undefined,
      dcDb: form.hasDc ? form.dcDb : undefined,
    },
    reflection: form.hasEcho
      ? { azimuthDeg: form.echoAzimuthDeg, elevationDeg: form.echoElevationDeg, levelDb: form.echoDb }
      : undefined,
  }
}
