import type { OrbitElements } from '../engine/sky/orbit'
import { isOmm } from '../formats/omm-forms'
import { chooseOrbit, parseOrbits } from '../formats/orbit-file'
import { readTextFile } from './files/read'

export const readOrbits = (path: string): OrbitElements[] => readTextFile(path, parseOrbits)

/** Whether a file is an OMM, whatever its name. */
export const holdsOmm = (path: string): boolean => readTextFile(path, isOmm)

export const readOrbit = (path: string, satellite: string | undefined, timeMs: number | undefined): OrbitElements =>
  readSatellite(path, satellite)(timeMs)

/** One satellite's elements, as a choice among them by time. */
export function readSatellite(
  path: string,
  satellite: string | undefined,
): (timeMs: number | undefined) => OrbitElements {
  return readTextFile(path, (text) => {
    const orbits = parseOrbits(text)
    const { catalogNumber } = chooseOrbit(orbits, satellite)
    const own = orbits.filter((orbit) => orbit.catalogNumber === catalogNumber)
    return (timeMs) => chooseOrbit(own, undefined, timeMs)
  })
}
