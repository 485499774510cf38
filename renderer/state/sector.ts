import { computed, signal } from '@preact/signals'
import { limitsInForce, type SectorLimits } from '../../plots/sector'
import { editSettings, settings, station } from './workspace'

/** The next drag on the sky draws a sector, instead of moving the cursor. */
export const isDrawingSector = signal(false)
/** The limits being dragged out, before they are let go. */
export const draftLimits = signal<SectorLimits | undefined>(undefined)

export const shownLimits = computed(() => limitsInForce(station.value, { ...settings.value, ...draftLimits.value }))
/** Whether the analysis has limits of its own, besides the station's. */
export const hasOwnSector = computed(() => !!(settings.value.azimuthsDeg ?? settings.value.elevationsDeg))

export const clearSector = (): void => editSettings({ azimuthsDeg: undefined, elevationsDeg: undefined })

export function toggleDrawingSector(): void {
  isDrawingSector.value = !isDrawingSector.value
}
