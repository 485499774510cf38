import { Chart, chartArea, type Size } from '../../../plots/Chart'
import { inPixels, Shades } from '../../components/Shades'
import { spectrumColours } from '../../components/spectrum-colours'
import { readings, status, WATERFALL_S } from '../../state/recorder'
import { station } from '../../state/workspace'

const COLUMNS = 4 * WATERFALL_S

/** The last minute of the search band, newest at the right. Where the analysis fell behind, a column is held. */
export function Waterfall(size: Size) {
  const all = readings.value
  const rows = all.at(-1)?.shades?.length ?? 1
  const shades = new Uint8Array(COLUMNS * rows)
  let index = all.length - 1
  for (let column = COLUMNS - 1; column >= 0 && index >= 0; column--) {
    const timeS = all[all.length - 1].timeS - ((COLUMNS - 1 - column) * WATERFALL_S) / COLUMNS
    while (index >= 0 && all[index].timeS > timeS) index--
    if (index >= 0 && timeS - all[index].timeS < 2) shades.set(all[index].shades ?? [], column * rows)
  }
  const { carrierHz, localOscillatorHz, searchHalfWidthHz } = station.value.receiver
  const toneHz = carrierHz - localOscillatorHz
  const band = status.value?.glance?.spectrum?.band ?? [toneHz - searchHalfWidthHz, toneHz + searchHalfWidthHz]
  return (
    <>
      <div class="picture" style={inPixels(chartArea(size))}>
        <Shades
          byColumns
          shades={shades}
          width={COLUMNS}
          height={rows}
          colours={spectrumColours()}
          style={{ width: '100%', height: '100%' }}
        />
      </div>
      <svg {...size} role="img" aria-label="Waterfall">
        <Chart
          {...size}
          x={{ domain: [-WATERFALL_S, 0], label: 'Seconds from now' }}
          y={{ domain: band, label: 'Audio (Hz)' }}
          clear
        />
      </svg>
    </>
  )
}
