import { signal } from '@preact/signals'
import type { FileChoice } from '../../preload/bridge'
import { desktop } from './client'

/** The choice that the page's own picker is showing. A browser's dialog cannot see the server's files. */
export const pendingChoice = signal<(FileChoice & { resolve(paths: string[]): void }) | undefined>(undefined)

/** Empty if the user changes their mind. */
export function chooseFiles(choice: FileChoice): Promise<string[]> {
  if (desktop) return desktop.chooseFiles(choice)
  return new Promise((resolve) => {
    pendingChoice.value = { ...choice, resolve }
  })
}

export const fileName = (path: string): string => path.split(/[\\/]/).pop() as string
export const fileStem = (path: string): string => fileName(path).replace(/\.[^.]*$/, '')
export { extensionOf } from '../../main/formats/capture/extensions'

/** The path to save to, if the user picks one. */
export async function chooseSavePath(
  title: string,
  kind: string,
  stem: string,
  extension: string,
): Promise<string | undefined> {
  const suggestedName = `${stem.replace(/[\\/:*?"<>|]/g, '-').slice(0, 200)}.${extension}`
  return (await chooseFiles({ title, kind, extensions: [extension], mode: 'save', suggestedName }))[0]
}
