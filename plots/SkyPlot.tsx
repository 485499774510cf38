import { range } from 'd3-array'
import type { ComponentChildren } from 'preact'
import { useMemo } from 'preact/hooks'
import { usePalette } from './palette'
import { dotsPath, type Place, ringsPath } from './paths'
import { SectorShade } from './SectorShade'
import type { SectorLimits } from './sector'
import { azimuthLines, coneLine, errorOutline, hasDirection, project, skyLine, skyRadius } from './sky'
import type { Trace } from './traces'

const COMPASS: Record<number, string | undefined> = { 0: 'N', 90: 'E', 180: 'S', 270: 'W' }
const AZIMUTHS_DEG = range(0, 360, 30)

function SkyGrid({ radius, clear }: { radius: number; clear?: boolean }) {
  const { ink, muted, grid, surface } = usePalette()
  const rings = range(15, 90, 15).map((elevationDeg) => ringsPath([[0, 0]], radius * (1 - elevationDeg / 90)))
  return (
    <g font-size="11" fill={muted} text-anchor="middle">
      <circle class="horizon" r={radius} fill={clear ? 'none' : surface} stroke={muted} stroke-opacity="0.6" />
      <path d={azimuthLines(AZIMUTHS_DEG, radius) + rings.join('')} fill="none" stroke={grid} />
      {AZIMUTHS_DEG.map((azimuthDeg) => {
        const [x, y] = project({ azimuthDeg, elevationDeg: 0 }, radius + 15)
        const point = COMPASS[azimuthDeg]
        return (
          <text
            key={azimuthDeg}
            x={x}
            y={y}
            dy="0.35em"
            {...(point && { fill: ink, 'font-size': 13, 'font-weight': 600 })}
          >
            {point ?? `${azimuthDeg}°`}
          </text>
        )
      })}
      {[30, 60].map((elevationDeg) => {
        const [x, y] = project({ azimuthDeg: 315, elevationDeg }, radius)
        return (
          <text key={elevationDeg} x={x} y={y} dy="0.35em" font-size="10">
            {`${elevationDeg}°`}
          </text>
        )
      })}
    </g>
  )
}

const MOST_OUTLINES = 150

function SkyTrace({ trace, radius }: { trace: Trace; radius: number }) {
  const paths = { band: '', loci: '' }
  const [sure, doubtful]: Place[][] = [[], []]
  let outlined = [Number.NaN, Number.NaN]
  let directions = 0
  const taken = new Set<number>()
  const every = Math.ceil(trace.rows.length / MOST_OUTLINES)
  trace.rows.forEach((row, i) => {
    if (row.cone && !hasDirection(row) && i % (8 * every) === 0) paths.loci += coneLine(row.cone, radius)
    if (row.status === 'ok' && row.azimuthDeg !== undefined && row.elevationDeg === undefined && i % every === 0) {
      paths.loci += azimuthLines([row.azimuthDeg], radius)
    }
    if (!hasDirection(row)) return
    directions++
    const [x, y] = project(row, radius)
    // Outlines on top of each other show nothing more, and are slow to paint.
    if (row.status === 'ok' && i % every === 0 && !(Math.hypot(x - outlined[0], y - outlined[1]) < 2)) {
      paths.band += errorOutline(row, radius)
      outlined = [x, y]
    }
    const cell = (Math.round(x) * 8192 + Math.round(y)) * 2 + Number(row.status === 'ok')
    if (taken.has(cell)) return
    taken.add(cell)
    if (row.status === 'ok') sure.push([x, y])
    else doubtful.push([x, y])
  })
  return (
    <g data-series={trace.name} fill="none" stroke={trace.colour}>
      <path class="band" d={paths.band} fill={trace.colour} fill-opacity="0.16" stroke="none" />
      <path class="loci" d={paths.loci} stroke-opacity="0.5" />
      <path class="doubtful" d={ringsPath(doubtful, 2.5)} stroke-opacity="0.55" />
      <path class="dots" d={dotsPath(sure)} stroke-width={directions < 30 ? 6 : 3} stroke-linecap="round" />
    </g>
  )
}

function Truth({ trace: { rows, colour }, radius }: { trace: Trace; radius: number }) {
  const line = useMemo(
    () =>
      skyLine(
        rows.map((row) => (hasDirection(row) ? row : undefined)),
        radius,
      ),
    [rows, radius],
  )
  return (
    <path
      class="truth"
      d={line}
      fill="none"
      stroke={colour}
      stroke-width="1.5"
      stroke-dasharray="4 4"
      stroke-linecap="round"
    />
  )
}

function Orbit({ rows = [], radius }: { rows?: Trace['rows']; radius: number }) {
  const { ink } = usePalette()
  const line = useMemo(() => {
    const every = Math.min(10, Math.ceil(rows.length / 200))
    const predicted = rows.filter((_, i) => i % every === 0 || i === rows.length - 1).map((row) => row.predicted)
    return skyLine(predicted, radius)
  }, [rows, radius])
  return <path class="orbit" d={line} fill="none" stroke={ink} stroke-width="1.1" stroke-dasharray="5 4" />
}

interface Props {
  size: number
  traces: Trace[]
  limits?: SectorLimits
  /** Leaves the disc unpainted, for an image beneath. */
  clear?: boolean
  children?(radius: number): ComponentChildren
}

/** The sky as on a map: north up, east right, the zenith in the middle. */
export function SkyPlot({ size, traces, limits, clear, children }: Props) {
  const radius = skyRadius(size)
  // Only the measured traces move while a delay is dragged.
  const grid = useMemo(() => <SkyGrid radius={radius} clear={clear} />, [radius, clear])
  return (
    <g transform={`translate(${size / 2},${size / 2})`}>
      {grid}
      <SectorShade limits={limits} radius={radius} />
      {traces.map((trace) => !trace.dashed && <SkyTrace key={trace.name} trace={trace} radius={radius} />).reverse()}
      {traces.map((trace) => trace.dashed && <Truth key={trace.name} trace={trace} radius={radius} />)}
      <Orbit rows={traces[0]?.orbitRows ?? traces[0]?.rows} radius={radius} />
      {children?.(radius)}
    </g>
  )
}
