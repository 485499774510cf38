import { quantityOrNaN } from '../../main/formats/quantity'
import type { Range } from '../../plots/axis'
import { limitsText } from '../../plots/format'
import { TextField } from './fields'

const KINDS = {
  Azimuths: { mostDeg: 360, isOrdered: false, example: '350 to 40, clockwise' },
  Elevations: { mostDeg: 90, isOrdered: true, example: '10 to 60, or 0 to 0 for the horizon' },
}

/** A hyphen parts two numbers only straight after a digit or its mark; elsewhere it is a minus sign. */
const SEPARATOR = /\s*(?:to|:|–|\.\.)\s*|(?<=[\d°'"′″])-|\s+-\s+|,?\s+/

interface Props {
  label: keyof typeof KINDS
  value?: Range
  /** What applies while the field is empty. */
  fallback?: string
  onChange(limitsDeg: Range | undefined): void
}

/** Both limits of an angle in one field, so that half a sector never starts an analysis. */
export function LimitsField({ label, value, fallback = 'all', onChange }: Props) {
  const { mostDeg, isOrdered, example } = KINDS[label]
  const onCommit = (typed: string): string | undefined => {
    const text = typed
      .replace(/\s*(?:°|deg(?:rees?)?)/g, '°')
      .replaceAll('−', '-')
      .trim()
    if (text === '') return void onChange(undefined)
    let limitsDeg: number[]
    try {
      limitsDeg = text.split(SEPARATOR).map((part) => quantityOrNaN(part, '°'))
    } catch (error) {
      return (error as Error).message
    }
    if (limitsDeg.length !== 2 || !limitsDeg.every(Number.isFinite)) return `Type two angles, like ${example}.`
    if (limitsDeg.some((deg) => Math.abs(deg) > mostDeg)) return `Use −${mostDeg} to ${mostDeg}.`
    if (isOrdered) limitsDeg.sort((a, b) => a - b)
    onChange(limitsDeg as Range)
  }
  return (
    <TextField
      label={label}
      unit="°"
      numeric
      title={`Search only these, like ${example}`}
      value={value ? limitsText(value) : ''}
      placeholder={fallback}
      onCommit={onCommit}
    />
  )
}
