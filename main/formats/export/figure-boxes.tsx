import { type Axis, frequencyAxis, scaleOf } from '../../../plots/axis'
import { chartArea } from '../../../plots/Chart'
import { PAPER } from '../../../plots/palette'
import { type FigurePicture, KEY_WIDTH, PICTURE_HEIGHT } from '../../../plots/picture/PictureChart'
import { placeBoxes } from '../../../plots/signal-boxes'
import type { SurveyRow } from '../../engine/track/survey/row'

interface Props {
  signals: SurveyRow[]
  picture: FigurePicture
  time: Axis
  width: number
}

/** Numbered boxes, to lie over a `PictureChart` of the same width. */
export function FigureBoxes({ signals, picture, time, width }: Props) {
  const area = chartArea({ width: width - KEY_WIDTH, height: PICTURE_HEIGHT - 6 })
  const [x, y] = [scaleOf(time, [0, area.width]), scaleOf(frequencyAxis(picture.band), [area.height, 0])]
  const boxes = placeBoxes(signals, x, y, area)
  return (
    <g transform={`translate(${area.left},${area.top})`} font-size="10" text-anchor="middle">
      {boxes.map(({ row, box }) => (
        <rect key={row.signal} data-signal={row.signal} {...box} fill="none" stroke={PAPER.ink} stroke-width="0.7" />
      ))}
      {boxes.map(({ row, label }) => (
        <g key={row.signal}>
          <rect {...label} fill={PAPER.ink} />
          <text x={label.x + label.width / 2} y={label.y + label.height / 2} dy="0.35em" fill={PAPER.surface}>
            {row.signal}
          </text>
        </g>
      ))}
    </g>
  )
}
