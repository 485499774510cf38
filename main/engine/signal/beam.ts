import { sum } from 'd3-array'
import type { Manifold } from '../array/manifold'
import { feedsOf } from '../array/station'
import { TURN } from '../core/angles'
import { norm, type Vec3 } from '../core/vector'

/** One input's part in a sound. Its phase, a line in the audio frequency, is to be taken off. */
export interface Tap {
  gain: number
  phaseRad: number
  slopeRadPerHz: number
}

/** Which channels make a sound, and how at each moment. */
export interface Mix {
  /** From 1. With I/Q sampling they count pairs. */
  channels: number[]
  /** No input is moved in time by more than this. */
  longestDelayS: number
  tapsAt(timeS: number): Tap[]
}

export const oneChannel = (channel: number): Mix => ({
  channels: [channel],
  longestDelayS: 0,
  tapsAt: () => [{ gain: 1, phaseRad: 0, slopeRadPerHz: 0 }],
})

/** Delay and sum. A wave from the direction aimed at comes out as one element would hear it, at every frequency. */
export function beamToward(manifold: Manifold, directionAt: (timeS: number) => Vec3): Mix {
  const feeds = feedsOf(manifold.station)
  const ownDelaysS = feeds.map((feed) => Math.abs(feed.cableDelayNs * 1e-9 + feed.audioDelayUs * 1e-6))
  const { leadsS } = manifold.geometry()
  // Phases are referred to the middle of the elements, since the station's origin may be far from them.
  const centred = (phasesRad: number[]): number[] => {
    const middleRad = sum(phasesRad.slice(0, leadsS.length)) / leadsS.length
    return phasesRad.map((phaseRad) => phaseRad - middleRad)
  }
  return {
    channels: feeds.map(({ channel }) => channel),
    longestDelayS: Math.max(...leadsS.map(norm)) + 2 * Math.max(...ownDelaysS),
    tapsAt(timeS) {
      const direction = directionAt(timeS)
      const gains = manifold.gains(direction)
      const power = sum(gains, (gain) => gain ** 2)
      const [atZeroRad, atOneRad] = [0, 1].map((audioHz) => centred(manifold.phasesRad(direction, audioHz)))
      return gains.map((gain, i) => ({
        gain: gain / power,
        phaseRad: atZeroRad[i] % TURN,
        slopeRadPerHz: atOneRad[i] - atZeroRad[i],
      }))
    },
  }
}
