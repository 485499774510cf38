import type { Result } from '../../main/service/api'
import { call } from '../service/client'
import { workspace } from './workspace'

/** The program's estimators, presets and flags. Filled before anything is drawn. */
export const catalog = {} as Result<'describe'>

export async function loadCatalog(): Promise<void> {
  Object.assign(catalog, await call('describe', {}))
  const settings = catalog.defaults
  workspace.value = { paths: [], station: catalog.presets[0].station, settings }
}
