import { computed, signal } from '@preact/signals'
import type { SurveyRow } from '../../../../main/engine/track/survey/row'
import { hoveredSignal, signals } from '../../../state/survey'

const chosenOpen = signal<boolean | undefined>(undefined)

/** The boxes show with the list. A lone signal offers no choice, so it leaves the room to the plots. */
export const isListOpen = computed(() => !!signals.value?.length && (chosenOpen.value ?? signals.value.length > 1))

export function toggleList(): void {
  chosenOpen.value = !isListOpen.value
}

export const hovering = ({ signal: number }: SurveyRow) => ({
  onPointerEnter(): void {
    hoveredSignal.value = number
  },
  onPointerLeave(): void {
    hoveredSignal.value = undefined
  },
})
