import { call } from '../service/client'
import { TextField } from './fields'

interface Props {
  label: string
  bare?: boolean
  valueMs: number | undefined
  /** Shown when it is empty. */
  placeholder?: string
  onChange(valueMs: number | undefined): void
}

const isoText = (ms: number): string => new Date(Math.round(ms)).toISOString().replace('.000', '')

/** A time with its zone, shown in UTC. */
export function TimeField({ valueMs, placeholder = 'yyyy-mm-ddThh:mm:ssZ', onChange, ...labelled }: Props) {
  const onCommit = async (text: string): Promise<string | undefined> => {
    try {
      onChange(text.trim() ? await call('parseTime', { text }) : undefined)
    } catch (error) {
      return (error as Error).message
    }
  }
  return (
    <TextField
      {...labelled}
      value={valueMs === undefined ? '' : isoText(valueMs)}
      placeholder={placeholder}
      onCommit={onCommit}
    />
  )
}
