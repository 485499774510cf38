import type { NullOutcome } from '../../../../main/engine/core/diagnostics'
import { fixed } from '../../../../plots/format'
import { clutterSummary, cursorClutter } from './state'
import { mainsText, originText, shareText } from './text'

const OUTCOMES: Record<NullOutcome, string> = {
  nulled: 'nulled',
  'too-few-elements': 'too few elements to null',
  'own-direction': 'too near the source to null',
}

const signed = (number: string): string => (number.startsWith('−') ? number : `+${number}`)

/** A line stays through the windows that have nothing for it, so that the sky above holds still. */
export function ClutterReadout() {
  const summary = clutterSummary.value
  const { blankedShare = 0, mainsHz, localNoise } = cursorClutter.value ?? {}
  const removed = [
    summary.blanked && `Blanked ${shareText(blankedShare)}`,
    summary.mainsHz && (mainsHz ? `Hum at ${mainsText(mainsHz)} removed` : 'No hum found'),
  ]
  const noise = localNoise
    ? `Local noise ${signed(fixed(localNoise.overDb, 0))} dB ${originText(localNoise.from)}: ${OUTCOMES[localNoise.outcome]}`
    : 'No local noise found'
  const lines = [removed.filter(Boolean).join(' · '), summary.noiseFrom ? noise : ''].filter(Boolean)
  if (lines.length === 0) return null
  return (
    <section class="clutter-readout" aria-label="Clutter at the cursor">
      {lines.map((line, i) => (
        <p key={i} class="hint clipped" title={line}>
          {line}
        </p>
      ))}
    </section>
  )
}
