import { type Axis, frequencyAxis, type Range } from '../axis'
import { Chart, chartArea } from '../Chart'
import { fixed } from '../format'
import { usePalette } from '../palette'
import type { Colouring } from './colours'
import { KEY_SIZE, PictureKey } from './PictureKey'

/** A finished spectrogram of the figure's span. */
export interface FigurePicture {
  /** A PNG, as a data URL. */
  url: string
  band: Range
  colouring: Colouring
  rangeDb: Range
}

export const PICTURE_HEIGHT = 360
const KEY_SCALE = 1.6
export const KEY_WIDTH = KEY_SCALE * KEY_SIZE + 16

export function PictureChart({ picture, time, width }: { picture: FigurePicture; time: Axis; width: number }) {
  const { url, band, colouring, rangeDb } = picture
  const size = { width: width - KEY_WIDTH, height: PICTURE_HEIGHT - 6 }
  const area = chartArea(size)
  const levels = `${fixed(rangeDb[0], 0)} to ${fixed(rangeDb[1], 0)} dBFS`
  const lines =
    colouring === 'strength' ? ['Strength'] : [`Hue: ${colouring}`, 'Grey: not sure', 'Depth: strength,', levels]
  return (
    <>
      <Chart {...size} x={time} y={frequencyAxis(band)} clear>
        {() => <image href={url} width={area.width} height={area.height} preserveAspectRatio="none" />}
      </Chart>
      <g transform={`translate(${size.width},${area.top})`} font-size="11" fill={usePalette().muted}>
        <g transform={`scale(${KEY_SCALE})`}>
          <PictureKey colouring={colouring} rangeDb={rangeDb} isDark={false} />
        </g>
        {lines.map((line, i) => (
          <text key={line} y={KEY_SCALE * KEY_SIZE + 20 + 16 * i}>
            {line}
          </text>
        ))}
      </g>
    </>
  )
}
