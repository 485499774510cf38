import { signal } from '@preact/signals'
import { Choices } from '../../components/Choices'
import { Dialog } from '../../components/Dialog'
import { Check } from '../../components/fields'
import { Button } from '../../components/parts'
import {
  EXPORTS,
  type ExportId,
  exportAs,
  exportsMean,
  exportsSpectrogram,
  isDrawnExport,
  isMapExport,
} from '../../state/exporting'
import { closeModal } from '../../state/navigation'
import { setter } from '../../state/setter'
import { selection } from '../../state/timeline'
import { startMs } from '../../state/tracks'
import { station } from '../../state/workspace'

const chosen = signal<ExportId>('csv')

function lackFor(id: ExportId): string | false {
  if (id === 'tdm') return startMs.value === undefined && "Give the capture's start time first."
  if (isMapExport(id)) return !station.value.site && 'Give the station a site first.'
  return id === 'wav' && !selection.value && 'Drag across a plot to select a stretch first.'
}

export function ExportDialog() {
  const lack = lackFor(chosen.value)
  const submit = (event: Event): void => {
    event.preventDefault()
    closeModal()
    void exportAs(chosen.value)
  }
  return (
    <Dialog title="Export" onClose={closeModal}>
      <form onSubmit={submit}>
        <Choices label="Format" value={chosen.value} options={[...EXPORTS]} onChange={setter(chosen)} />
        <Check
          label="Include the spectrogram"
          title="In a figure or report, as zoomed and coloured, with its legend and the listed signals"
          checked={exportsSpectrogram.value && isDrawnExport(chosen.value)}
          disabled={!isDrawnExport(chosen.value)}
          onChange={setter(exportsSpectrogram)}
        />
        <Check
          label="Include the mean bearing"
          title="On a map, one more line for each fixed source"
          checked={exportsMean.value && isMapExport(chosen.value)}
          disabled={!isMapExport(chosen.value)}
          onChange={setter(exportsMean)}
        />
        <footer>
          <span class="problem spacer">{lack}</span>
          <Button onClick={closeModal}>Cancel</Button>
          <button type="submit" class="primary" disabled={!!lack}>
            Choose a file…
          </button>
        </footer>
      </form>
    </Dialog>
  )
}
