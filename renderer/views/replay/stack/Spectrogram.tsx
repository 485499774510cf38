import { computed } from '@preact/signals'
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks'
import { type Axis, frequencyAxis, type Range, type Scale } from '../../../../plots/axis'
import { Chart, chartArea, type Size } from '../../../../plots/Chart'
import { boxesPath, horizontalsPath } from '../../../../plots/paths'
import { paint } from '../../../../plots/picture/paint'
import { Series } from '../../../../plots/Series'
import { sectorFrom } from '../../../../plots/sector'
import { rowsWithin } from '../../../../plots/traces'
import { inPixels } from '../../../components/Shades'
import { colouring, searchedBand, shownBand, stationFits } from '../../../state/picture'
import { shownLimits } from '../../../state/sector'
import { isDark } from '../../../state/theme'
import { span } from '../../../state/timeline'
import { mainTraces } from '../../../state/tracks'
import { stationAsTuned } from '../../../state/tuning'
import { HumLines, HumTicks } from '../clutter/Harmonics'
import { SignalBoxes } from '../survey/SignalBoxes'
import { bearingPicture, bearingsWork, levelPicture, levelsWork, pixels, rangeDb } from './drawing'
import { draggedBox } from './gestures'
import { Pointed, pointer } from './Pointed'

/** As text, so that an edit which leaves the limits alone repaints nothing. */
const limitsText = computed(() => JSON.stringify(shownLimits.value))

const image = computed(() => {
  const picture = levelPicture.value
  if (!picture || !rangeDb.value) return undefined
  const sector = bearingPicture.value && sectorFrom(JSON.parse(limitsText.value))
  const style = { colouring: colouring.value, rangeDb: rangeDb.value, isDark: isDark.value, sector }
  return new ImageData(paint(picture, bearingPicture.value, style), picture.view.columns)
})

/** The last picture, stretched to where it belongs until a sharper one arrives. */
function Picture({ time, band }: { time: Range; band: Range }) {
  const canvas = useRef<HTMLCanvasElement>(null)
  const [shown, painted] = [levelPicture.value?.view, image.value]
  useLayoutEffect(() => {
    if (painted) canvas.current?.getContext('2d')?.putImageData(painted, 0, 0)
  }, [painted])
  if (!shown) return null
  const percent = (part: number, [low, high]: Range): string => `${(100 * part) / (high - low)}%`
  const style = {
    left: percent(shown.fromS - time[0], time),
    width: percent(shown.toS - shown.fromS, time),
    top: percent(band[1] - shown.band[1], band),
    height: percent(shown.band[1] - shown.band[0], band),
  }
  return <canvas ref={canvas} width={shown.columns} height={shown.rows} style={style} />
}

function Progress() {
  const error = levelsWork.error.value ?? bearingsWork.error.value
  const isDrawing = levelsWork.progress.value || bearingsWork.progress.value
  return (
    <div class="picture-state" aria-busy={levelsWork.isStale.value || bearingsWork.isStale.value}>
      {error ?? (isDrawing && 'Drawing…')}
    </div>
  )
}

function DraggedBox({ x, y }: { x: Scale; y: Scale }) {
  if (!draggedBox.value) return null
  const { band, spanS = span.value } = draggedBox.value
  return <path class="dragged-box" d={boxesPath([[x(spanS[0]), y(band[1]), x(spanS[1]), y(band[0])]])} />
}

const oscillatorHz = computed(() => stationAsTuned.value.receiver.localOscillatorHz)

function TrackMarks({ x, y, width, height }: Size & { x: Scale; y: Scale }) {
  const [lowHz, highHz] = searchedBand.value ?? [0, 0]
  const localOscillatorHz = oscillatorHz.value
  return (
    <>
      <path
        class="searched-band"
        d={horizontalsPath([Math.max(-2, y(highHz) - 0.5), Math.min(height + 2, y(lowHz) + 1)], 0, width)}
      />
      <HumLines y={y} width={width} />
      {mainTraces.value.map(({ name, rows, colour }, _, all) => {
        const points = rowsWithin(rows, span.value).map(({ timeS, frequencyHz }) => ({
          x: timeS,
          y: frequencyHz && frequencyHz - localOscillatorHz,
        }))
        return (
          <Series
            key={name}
            name={name}
            points={points}
            x={x}
            y={y}
            colour={all.length > 1 ? colour : 'var(--followed)'}
            period={(highHz - lowHz) / 5}
            dashed
          />
        )
      })}
    </>
  )
}

export function Spectrogram({ time, showX, ...size }: Size & { time: Axis; showX: boolean }) {
  const area = chartArea(size, showX)
  useEffect(() => {
    const density = Math.min(2, devicePixelRatio)
    pixels.value = {
      columns: Math.min(4096, Math.round(area.width * density)),
      rows: Math.min(2048, Math.round(area.height * density)),
    }
    return () => {
      pixels.value = undefined
    }
  }, [area.width, area.height])
  const band = shownBand.value ?? [0, 1]
  const point = (event: PointerEvent): void => {
    const { left, top } = (event.currentTarget as Element).getBoundingClientRect()
    const [across, down] = [
      (event.clientX - left - area.left) / area.width,
      (event.clientY - top - area.top) / area.height,
    ]
    pointer.value = Math.min(across, down) >= 0 && Math.max(across, down) < 1 ? [across, down] : undefined
  }
  const leave = (): void => {
    pointer.value = undefined
  }
  return (
    <>
      <div class="picture" style={inPixels(area)}>
        <Picture time={time.domain} band={band} />
      </div>
      <svg {...size} role="img" aria-label="Spectrogram" onPointerMove={point} onPointerLeave={leave}>
        <rect class="frequency-axis" width={area.left} height={size.height} />
        <Chart {...size} x={time} y={frequencyAxis(band)} showX={showX} clear>
          {(x, y) => (
            <>
              {stationFits.value && <TrackMarks x={x} y={y} width={area.width} height={area.height} />}
              <SignalBoxes x={x} y={y} />
              <DraggedBox x={x} y={y} />
            </>
          )}
        </Chart>
        {stationFits.value && <HumTicks area={area} band={band} />}
      </svg>
      <div class="over-picture" style={inPixels(area)}>
        <Progress />
        <Pointed />
      </div>
    </>
  )
}
