// Marks the removed harmonics of the mains on the spectrogram.
import { mean, range } from 'd3-array'
import type { Range, Scale } from '../../../../plots/axis'
import type { chartArea } from '../../../../plots/Chart'
import { horizontalsPath } from '../../../../plots/paths'
import { searchedBand } from '../../../state/picture'
import { clutterSummary, stretchesOf } from './state'

/** In pixels. Closer lines would veil the signal, and closer ticks would merge. */
const LEAST_LINE_GAP = 10
const LEAST_TICK_GAP = 2.5
/** The mains wander, so a line is drawn in pieces of about so many pixels. */
const PIECE_WIDTH = 24

/** The orders of the harmonics in the searched band. I/Q has negative ones too. */
function ordersOf(mainsHz: number): number[] {
  const [lowHz, highHz] = searchedBand.value ?? [0, 0]
  return range(Math.ceil(lowHz / mainsHz), Math.floor(highHz / mainsHz) + 1).filter((order) => order !== 0)
}

export function HumLines({ y, width }: { y: Scale; width: number }) {
  const usualHz = clutterSummary.value.mainsHz
  if (!usualHz || y(0) - y(usualHz) < LEAST_LINE_GAP) return null
  const pieces = stretchesOf((one) => one.mainsHz, width, PIECE_WIDTH).map(({ left, right, windows }) => {
    const mainsHz = mean(windows, (one) => one.mainsHz) ?? usualHz
    return horizontalsPath(
      ordersOf(mainsHz).map((order) => y(order * mainsHz)),
      left,
      right,
    )
  })
  return <path class="hum-lines" d={pieces.join('')} />
}

/** In the margin, where they hide nothing. */
export function HumTicks({ area, band: [lowHz, highHz] }: { area: ReturnType<typeof chartArea>; band: Range }) {
  const { mainsHz } = clutterSummary.value
  const pixelsPerHz = area.height / (highHz - lowHz)
  if (!mainsHz || stretchesOf((one) => one.mainsHz, area.width).length === 0) return null
  // Where they crowd, every second or third stands for the rest.
  const stride = Math.ceil(LEAST_TICK_GAP / (mainsHz * pixelsPerHz))
  const ticks = ordersOf(mainsHz)
    .filter((order) => order % stride === 0 && order * mainsHz >= lowHz && order * mainsHz <= highHz)
    .map((order) => area.top + (highHz - order * mainsHz) * pixelsPerHz)
  const left = area.left + area.width + 2
  return <path class="hum-ticks" d={horizontalsPath(ticks, left, left + 6)} />
}
