import { interpolateCividis, interpolateYlGnBu } from 'd3-scale-chromatic'
import { isDark } from '../state/theme'
import { colourTable } from './Shades'

const channels = (colour: string): number[] => (colour.match(/\d+/g) ?? []).map(Number)

// Both rise steadily in contrast with the page, and need no colour vision.
const ON_DARK = colourTable((level) => [...channels(interpolateCividis(level)), 255 * Math.min(1, 0.25 + 2.5 * level)])
const ON_LIGHT = colourTable((level) => [
  ...channels(interpolateYlGnBu(0.4 + 0.6 * level)),
  255 * Math.min(1, 2.2 * level),
])

export const spectrumColours = (): Uint32Array => (isDark.value ? ON_DARK : ON_LIGHT)
