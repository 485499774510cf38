import { Menu, type MenuItemConstructorOptions } from 'electron'
import * as z from 'zod'
import type { MenuModel } from '../../preload/bridge'

const text = z.string().max(300)

export const menuSchema: z.ZodType<MenuModel> = z
  .array(
    z.strictObject({
      title: text,
      items: z
        .array(
          z.strictObject({
            id: text,
            label: text,
            enabled: z.boolean(),
            checked: z.boolean().optional(),
            shortcut: text.optional(),
            startsGroup: z.boolean().optional(),
          }),
        )
        .max(100),
    }),
  )
  .max(20)

const isMac = process.platform === 'darwin'
const SEPARATOR = { type: 'separator' } as const

const SYSTEM_ITEMS: Record<string, MenuItemConstructorOptions[] | undefined> = {
  File: [SEPARATOR, { role: isMac ? 'close' : 'quit' }],
  Edit: [SEPARATOR, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
  View: [SEPARATOR, { role: 'togglefullscreen' }],
}

/** Builds the native menus from the page's own table of commands. The page handles the keys; menus only show them. */
export function showMenu(model: MenuModel, run: (id: string) => void): void {
  const menus = model.map(({ title, items }): MenuItemConstructorOptions => {
    const entries = items.flatMap(
      ({ id, label, enabled, checked, shortcut, startsGroup }): MenuItemConstructorOptions[] => [
        ...(startsGroup ? [SEPARATOR] : []),
        {
          label: label.replaceAll('&', '&&'),
          enabled,
          ...(checked !== undefined && { type: 'checkbox', checked }),
          // macOS always acts on a menu's keys, which would take plain letters away from text fields.
          accelerator: isMac && !shortcut?.includes('Ctrl') ? undefined : shortcut?.replace('Ctrl', 'CmdOrCtrl'),
          registerAccelerator: false,
          click: () => run(id),
        },
      ],
    )
    return { label: `&${title}`, submenu: [...entries, ...(SYSTEM_ITEMS[title] ?? [])] }
  })
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }] : menus),
  )
}
