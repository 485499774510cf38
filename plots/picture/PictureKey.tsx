import { range } from 'd3-array'
import { arc, pointRadial } from 'd3-shape'
import { toRadians } from '../../main/engine/core/angles'
import type { Range } from '../axis'
import { fixed } from '../format'
import { usePalette } from '../palette'
import { azimuthColour, type Colouring, cssOf, elevationColour, strengthColour, UNSURE } from './colours'

export const KEY_SIZE = 58
const [INNER, OUTER, STEP_DEG] = [8, 17, 10]
const BAR_STEPS = 18

// Wedges overlap a little, so that no seam shows.
const wedge = arc<number>()
  .innerRadius(INNER)
  .outerRadius(OUTER)
  .startAngle((deg) => toRadians(deg - STEP_DEG / 2))
  .endAngle((deg) => toRadians(deg + STEP_DEG))

function Compass() {
  return (
    <g transform={`translate(${KEY_SIZE / 2},${KEY_SIZE / 2})`} text-anchor="middle">
      {range(0, 360, STEP_DEG).map((deg) => (
        <path key={deg} d={wedge(deg) ?? ''} fill={cssOf(azimuthColour(deg))} />
      ))}
      <circle r={INNER - 3} fill={cssOf(UNSURE)} />
      {[...'NESW'].map((point, i) => {
        const [x, y] = pointRadial(toRadians(90 * i), OUTER + 6.5)
        return (
          <text key={point} x={x.toFixed(1)} y={y.toFixed(1)} dy="0.35em">
            {point}
          </text>
        )
      })}
    </g>
  )
}

function Bar({ colour, ends }: { colour(share: number): number[]; ends: string[] }) {
  const step = (KEY_SIZE - 4) / BAR_STEPS
  return (
    <>
      {range(BAR_STEPS).map((i) => {
        const one = colour(1 - i / (BAR_STEPS - 1))
        return (
          <rect
            key={i}
            x={2}
            y={2 + i * step}
            width={9}
            height={step}
            fill={cssOf(one)}
            opacity={(one[3] ?? 255) / 255}
          />
        )
      })}
      <text x={14} y={11}>
        {ends[1]}
      </text>
      <text x={14} y={KEY_SIZE - 3}>
        {ends[0]}
      </text>
    </>
  )
}

/** What a picture's colours mean, in a square. */
export function PictureKey({ colouring, rangeDb, isDark }: { colouring: Colouring; rangeDb: Range; isDark: boolean }) {
  return (
    <g font-size="10" fill={usePalette().ink}>
      {colouring === 'azimuth' && <Compass />}
      {colouring === 'elevation' && <Bar colour={(share) => elevationColour(90 * share)} ends={['0°', '90°']} />}
      {colouring === 'strength' && (
        <Bar colour={(share) => strengthColour(share, isDark)} ends={rangeDb.map((db) => `${fixed(db, 0)} dB`)} />
      )}
    </g>
  )
}
