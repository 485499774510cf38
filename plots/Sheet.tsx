import type { ComponentChildren } from 'preact'
import type { Size } from './Chart'
import { usePalette } from './palette'

export interface KeyEntry {
  name: string
  colour: string
  dashed?: boolean
}

/** The room that a sheet's title and key take. */
export const SHEET_TOP = 72

const CHARACTER_WIDTH = 6.6

interface Props extends Size {
  title: string
  subtitle: string
  entries: KeyEntry[]
  children: ComponentChildren
}

/** A figure that stands on its own, for a paper or a report. */
export function Sheet({ width, height, title, subtitle, entries, children }: Props) {
  const { ink, muted, surface } = usePalette()
  const leftOf = (index: number): number =>
    entries.slice(0, index).reduce((x, { name }) => x + 44 + CHARACTER_WIDTH * name.length, 16)
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      font-family="Inter, Helvetica, Arial, sans-serif"
      font-size="12"
      fill={ink}
    >
      <title>{title}</title>
      <rect width={width} height={height} fill={surface} />
      <text x="16" y="24" font-size="15" font-weight="600">
        {title}
      </text>
      <text x="16" y="42" fill={muted}>
        {subtitle}
      </text>
      {entries.map(({ name, colour, dashed }, i) => (
        <g key={name} transform={`translate(${leftOf(i)},59)`}>
          <path d="M0,0h20" stroke={colour} stroke-width="2" stroke-dasharray={dashed ? '5 3' : undefined} />
          <text x="26" dy="0.35em">
            {name}
          </text>
        </g>
      ))}
      <g transform={`translate(0,${SHEET_TOP})`}>{children}</g>
    </svg>
  )
}
