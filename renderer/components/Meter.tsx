import type { Level } from '../../main/engine/signal/levels'
import { fixed } from '../../plots/format'

const FLOOR_DB = -80

/** A channel's level, with words for the two faults so that colour is not needed to see them. */
export function Meter({ label, level }: { label: string; level?: Level }) {
  if (!level) return <span class="hint">–</span>
  const { fault } = level
  const percent = (db: number): string => `${Math.min(100, Math.max(0, 100 * (1 - db / FLOOR_DB)))}%`
  return (
    <span class={`meter ${fault ?? ''}`} role="img" aria-label={`${label}: ${fault ?? `${fixed(level.rmsDb, 0)} dB`}`}>
      <span class="track">
        <span class="peak" style={{ width: percent(level.peakDb) }} />
        <span class="rms" style={{ width: percent(level.rmsDb) }} />
      </span>
      <span class="reading">{fault ?? `${fixed(level.rmsDb, 0)} dB`}</span>
    </span>
  )
}
