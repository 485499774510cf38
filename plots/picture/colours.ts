import { rgb } from 'd3-color'
import { interpolateCividis, interpolatePlasma, interpolateYlGnBu } from 'd3-scale-chromatic'
import { clamp, toRadians } from '../../main/engine/core/angles'

export const COLOURINGS = ['azimuth', 'elevation', 'strength'] as const
export type Colouring = (typeof COLOURINGS)[number]

/** Red, green, blue and perhaps opacity, each 0 to 255. */
export type Colour = number[]

function parse(text: string): Colour {
  const { r, g, b } = rgb(text)
  return [r, g, b]
}

export const cssOf = ([red, green, blue]: Colour): string => rgb(red, green, blue).formatRgb()

/** Ottosson's Oklab, in which equal steps look equal, to sRGB. d3-color has only CIELAB. */
function fromOklab(lightness: number, a: number, b: number): Colour {
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3
  return [
    4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
    -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
    -0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s,
  ].map((linear) =>
    Math.round(255 * clamp(linear > 0.0031308 ? 1.055 * linear ** (1 / 2.4) - 0.055 : 12.92 * linear, 0, 1)),
  )
}

/**
 * Green in the north, amber in the east, crimson in the south and blue in the west. The circle is tilted so that
 * lightness changes with red against green: a reader who lacks that axis still sees a loop, and not a line.
 */
export function azimuthColour(azimuthDeg: number): Colour {
  const [north, east] = [Math.cos(toRadians(azimuthDeg)), Math.sin(toRadians(azimuthDeg))]
  return fromOklab(0.66 + 0.14 * north + 0.09 * east, 0.02 - 0.16 * north, 0.15 * east)
}

/** Without plasma's ends, which are lost on a dark page and on a light one. */
export const elevationColour = (elevationDeg: number): Colour =>
  parse(interpolatePlasma(0.2 + (0.7 * clamp(elevationDeg, 0, 90)) / 90))

/** For a level from 0 to 1. Both rise steadily in contrast with the page, and need no colour vision. */
export const strengthColour = (level: number, isDark: boolean): Colour =>
  isDark
    ? [...parse(interpolateCividis(level)), 255 * Math.min(1, 0.25 + 2.5 * level)]
    : [...parse(interpolateYlGnBu(0.4 + 0.6 * level)), 255 * Math.min(1, 2.2 * level)]

/** Of a direction that is not sure. */
export const UNSURE: Colour = [138, 138, 138]
