import type { RawFormat } from '../../main/formats/capture/raw-format'
import { call } from '../service/client'
import { RawSamples } from '../views/dialogs/RawSamples'
import { closeModal, showModal } from './navigation'

/** Asks how the files are stored, if they do not say. Gives nothing if the user changes their mind. */
export async function askRaw(paths: string[]): Promise<{ raw?: RawFormat } | undefined> {
  const { question } = await call('suggestRaw', { paths })
  if (!question) return {}
  return new Promise((resolve) => {
    const onDone = (raw?: RawFormat): void => {
      closeModal()
      resolve(raw && { raw })
    }
    showModal(() => <RawSamples key={paths.join()} paths={paths} {...question} onDone={onDone} />)
  })
}
