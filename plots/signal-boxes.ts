import type { SurveyRow } from '../main/engine/track/survey/row'
import type { Scale } from './axis'

interface Rectangle {
  x: number
  y: number
  width: number
  height: number
}

interface SignalBox {
  row: SurveyRow
  box: Rectangle
  label: Rectangle
}

/** In pixels. A carrier or a click would otherwise be a hairline. */
const LEAST_SIDE = 5
const [LABEL_HEIGHT, DIGIT_WIDTH] = [12, 6]

const touch = (a: Rectangle, b: Rectangle): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height

/** The part of a stretch of pixels that is in view, as its start and length. */
function visible(from: number, to: number, size: number): [number, number] | undefined {
  if (to < 0 || from > size) return undefined
  const [low, high] = [Math.max(0, from), Math.min(size, to)]
  const length = Math.max(LEAST_SIDE, high - low)
  return [(low + high - length) / 2, length]
}

/** The boxes that are in view, largest first so that small ones lie on top. A label slides right to clear the others. */
export function placeBoxes(
  rows: SurveyRow[],
  x: Scale,
  y: Scale,
  area: { width: number; height: number },
): SignalBox[] {
  const placed: SignalBox[] = []
  for (const row of rows) {
    const across = visible(x(row.startS), x(row.endS), area.width)
    const down = visible(y(row.band[1]), y(row.band[0]), area.height)
    if (!across || !down) continue
    const box = { x: across[0], y: down[0], width: across[1], height: down[1] }
    const width = 5 + DIGIT_WIDTH * String(row.signal).length
    const label = {
      // Beside a brief signal, which it would otherwise hide.
      x: Math.max(0, Math.min(box.width < 3 * width ? box.x - width : box.x, area.width - width)),
      y: Math.max(0, Math.min(box.y + Math.min(0, (box.height - LABEL_HEIGHT) / 2), area.height - LABEL_HEIGHT)),
      width,
      height: LABEL_HEIGHT,
    }
    const lastX = Math.min(box.x + box.width, area.width - 2 * width)
    while (label.x < lastX && placed.some((other) => touch(other.label, label))) label.x += width + 1
    placed.push({ row, box, label })
  }
  return placed.sort((a, b) => b.box.width * b.box.height - a.box.width * a.box.height)
}
