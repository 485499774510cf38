import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { type BrowserWindow, dialog } from 'electron'
import * as z from 'zod'
import type { FileChoice } from '../../preload/bridge'

export const fileChoiceSchema: z.ZodType<FileChoice> = z.strictObject({
  title: z.string().max(200),
  kind: z.string().max(200),
  extensions: z.array(z.string().regex(/^[\w-]{1,20}$/)).max(100),
  mode: z.enum(['open', 'open-many', 'save', 'folder']),
  suggestedName: z
    .string()
    .max(255)
    .regex(/^[^/\\]*$/)
    .optional(),
})

let lastFolder = homedir()

/** Each dialog starts where the last one ended. */
export async function chooseFiles(window: BrowserWindow, choice: FileChoice): Promise<string[]> {
  const paths = await showDialog(window, choice)
  if (paths.length > 0) lastFolder = choice.mode === 'folder' ? paths[0] : dirname(paths[0])
  return paths
}

async function showDialog(window: BrowserWindow, choice: FileChoice): Promise<string[]> {
  const defaultPath = join(lastFolder, choice.suggestedName ?? '')
  const { title, kind, extensions, mode } = choice
  if (mode === 'save') {
    const filters = [{ name: kind, extensions }]
    const { filePath } = await dialog.showSaveDialog(window, { title, filters, defaultPath })
    if (!filePath) return []
    // GTK's dialog adds no extension of its own, and the end of "pass_14.099" is none.
    return [/\.[a-z]{2,10}$/i.test(filePath) ? filePath : `${filePath}.${extensions[0]}`]
  }
  if (mode === 'folder') {
    return (
      await dialog.showOpenDialog(window, { title, defaultPath, properties: ['openDirectory', 'createDirectory'] })
    ).filePaths
  }
  // GTK matches case, and field recorders write .WAV.
  const filters = [
    { name: kind, extensions: extensions.flatMap((extension) => [extension, extension.toUpperCase()]) },
    { name: 'All files', extensions: ['*'] },
  ]
  const properties = mode === 'open-many' ? (['openFile', 'multiSelections'] as const) : (['openFile'] as const)
  return (await dialog.showOpenDialog(window, { title, filters, defaultPath, properties: [...properties] })).filePaths
}
