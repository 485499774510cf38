import type { Study } from '../../main/formats/laboratory'

/** A phrase for each kind of clutter in a study. */
export function describeClutter({ clutter = {}, reflection }: Study): string[] {
  const { crashes, localNoise, hum, commonNoiseDb, dcDb } = clutter
  const from = (name: string, { azimuthDeg, elevationDeg, levelDb }: NonNullable<Study['reflection']>): string =>
    `${name} ${levelDb} dB from ${azimuthDeg}° / ${elevationDeg}°`
  return [
    crashes && `static ${crashes.levelDb} dB, ${crashes.perS} a second`,
    localNoise && from('local noise', localNoise),
    hum && `${hum.mainsHz} Hz hum ${hum.levelDb} dB`,
    commonNoiseDb !== undefined && `common noise ${commonNoiseDb} dB`,
    dcDb !== undefined && `DC ${dcDb} dB`,
    reflection && from('echo', reflection),
  ].filter((phrase) => typeof phrase === 'string')
}
