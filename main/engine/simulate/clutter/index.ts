import { feedsOf } from '../../array/station'
import { toDirection } from '../../core/vector'
import type { Scene } from '../scene'
import { arrivalsFrom } from './burst'
import { crashes } from './crashes'
import { dc } from './dc'
import { hum } from './hum'
import type { Part } from './part'
import { steadyNoise } from './steady-noise'

/** Negative, since the inputs' own noise is keyed by frame. */
const CLUTTER_KEY = -3

/** A scene's clutter. Each kind has its own seed, so that adding one changes no other. */
export function clutterOf(scene: Scene): Part[] {
  const { clutter, station } = scene
  if (!clutter) return []
  const { localNoise, commonNoiseDb, dcDb } = clutter
  const seed = (kind: number): number[] => [...scene.seed, CLUTTER_KEY, kind]
  const alike = feedsOf(station).map(() => ({ gain: 1, phaseRad: 0, delayFrames: 0 }))
  return [
    clutter.crashes && crashes(scene, clutter.crashes, seed(0)),
    localNoise && steadyNoise(scene, arrivalsFrom(scene, toDirection(localNoise)), localNoise.levelDb, seed(1)),
    clutter.hum && hum(scene, clutter.hum, seed(2)),
    commonNoiseDb === undefined ? undefined : steadyNoise(scene, alike, commonNoiseDb, seed(3)),
    dcDb === undefined ? undefined : dc(scene, dcDb, seed(4)),
  ].filter((part) => part !== undefined)
}
