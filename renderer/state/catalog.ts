import type { Result } from '../../main/service/api'
import { call } from '../service/client'

/** The program's estimators, presets and flags. Filled before anything is drawn. */
export const catalog = {} as Result<'describe'>

export async function loadCatalog(): Promise<void> {
  Object.assign(catalog, await call('describe', {}))
}

export const estimatorOf = (id: string) => catalog.estimators.find((estimator) => estimator.id === id)
