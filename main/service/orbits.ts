import type { OrbitElements } from '../engine/orbit/orbit'
import { chooseOrbit, parseOrbits } from '../formats/orbit-file'
import { readTextFile } from './files/read'

export const readOrbits = (path: string): OrbitElements[] => readTextFile(path, parseOrbits)

export const readOrbit = (path: string, satellite: string | undefined, timeMs: number | undefined): OrbitElements =>
  readTextFile(path, (text) => chooseOrbit(parseOrbits(text), satellite, timeMs))
