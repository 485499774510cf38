// Apart from `format`, which every command loads.
import { utcFormat } from 'd3-time-format'

function utcWriter(specifier: string): (ms: number) => string {
  const write = utcFormat(specifier)
  return (ms) => write(new Date(Math.round(ms)))
}

export const utcText = utcWriter('%Y-%m-%d %H:%M:%S')
export const utcMinuteText = utcWriter('%Y-%m-%d %H:%M')
export const utcClockText = utcWriter('%H:%M:%S')
