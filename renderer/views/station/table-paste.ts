import { useLayoutEffect } from 'preact/hooks'
import { pasteAntennas } from '../../state/antennas'
import { activeView } from '../../state/navigation'

/** Several rows of cells, pasted in the Station view, are an antenna table. One value still goes to its field. */
export function useTablePaste(): void {
  useLayoutEffect(() => {
    const onPaste = (event: ClipboardEvent): void => {
      const text = event.clipboardData?.getData('text/plain') ?? ''
      const isTaken = event.target instanceof HTMLTextAreaElement || document.querySelector('dialog[open]')
      if (activeView.value !== 'Station' || isTaken || !/[\r\n]/.test(text.trim())) return
      event.preventDefault()
      void pasteAntennas(text)
    }
    document.addEventListener('paste', onPaste)
    return () => document.removeEventListener('paste', onPaste)
  }, [])
}
