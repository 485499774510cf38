import { format } from 'd3-format'
import type { Angles } from '../../../../main/engine/core/vector'
import { fixed } from '../../../../plots/format'

export const shareText = format('.2~p')

export const mainsText = (mainsHz: number): string => `${fixed(mainsHz, 2)} Hz`

export const azimuthText = ({ azimuthDeg }: Angles): string => `${Math.round(azimuthDeg) % 360}°`

export const originText = (from: Angles[]): string =>
  from.length > 0 ? `from ${from.map(azimuthText).join(', ')}` : 'of no direction'
