import { spokesPath } from '../../../../plots/paths'
import { project, skyRadius } from '../../../../plots/sky'
import { clutterSummary } from './state'
import { azimuthText } from './text'

/** A crossed square, since every source is round. */
const GLYPH = 'M-5,-5H5V5H-5ZL5,5M5,-5L-5,5'

/** Where the local noise comes from, with a line to walk along. */
export function NoiseMarks({ size }: { size: number }) {
  const places = clutterSummary.value.noiseFrom
  if (!places?.length) return null
  return (
    <svg class="noise-marks" width={size} height={size} role="img" aria-label="Local noise on the sky">
      <g transform={`translate(${size / 2},${size / 2})`}>
        {places.map((place, i) => {
          const [x, y] = project(place, skyRadius(size))
          // The label runs toward the middle, clear of the rim's own, and on the side away from the line.
          return (
            <g key={i}>
              <path class="spoke" d={spokesPath([[x, y]])} />
              <path class="glyph" d={GLYPH} transform={`translate(${x},${y})`} />
              <text x={x - 6 * Math.sign(x)} y={y + (y < 0 ? -10 : 18)} text-anchor={x > 0 ? 'end' : 'start'}>
                noise {azimuthText(place)}
              </text>
            </g>
          )
        })}
      </g>
    </svg>
  )
}
