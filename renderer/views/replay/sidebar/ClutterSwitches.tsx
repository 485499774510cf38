import type { ClutterKind } from '../../../../main/engine/signal/window'
import { Check } from '../../../components/fields'
import { editSettings, settings } from '../../../state/workspace'

const SWITCHES: Record<ClutterKind, { label: string; title: string }> = {
  impulses: { label: 'Blank impulses', title: 'Silences static crashes and other clicks' },
  hum: { label: 'Remove mains hum', title: 'Subtracts the harmonics of 50 or 60 Hz' },
  'local-noise': { label: 'Null local noise', title: 'Cancels a noise from one place. Needs four elements or more' },
}
const KINDS = Object.keys(SWITCHES) as ClutterKind[]

export function ClutterSwitches() {
  const { keeps = [] } = settings.value
  const setRemoved = (changed: ClutterKind, isRemoved: boolean): void => {
    const kept = KINDS.filter((kind) => (kind === changed ? !isRemoved : keeps.includes(kind)))
    // With all on, a workspace has no such key, and so still opens in a release that knows none.
    editSettings({ keeps: kept.length > 0 ? kept : undefined })
  }
  return (
    <>
      {KINDS.map((kind) => (
        <Check key={kind} {...SWITCHES[kind]} checked={!keeps.includes(kind)} onChange={(on) => setRemoved(kind, on)} />
      ))}
    </>
  )
}
