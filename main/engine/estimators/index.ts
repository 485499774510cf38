import { UserError } from '../errors'
import { cc } from './cc'
import { cpsd } from './cpsd'
import type { Estimator } from './estimator'
import { fft } from './fft'
import { zc } from './zc'
import { zcRaw } from './zc-raw'

/** The one table behind the command line, the menus and the tests. The first is the default. */
export const ESTIMATORS: readonly Estimator[] = [fft, cpsd, cc, zc, zcRaw]

export function estimatorById(id: string): Estimator {
  const estimator = ESTIMATORS.find((candidate) => candidate.id === id)
  if (estimator) return estimator
  throw new UserError(`There is no estimator "${id}". Choose one of ${ESTIMATORS.map((e) => e.id).join(', ')}.`)
}
