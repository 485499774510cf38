import type { Manifold } from '../array/manifold'
import { UserError } from '../core/errors'
import type { Estimator, EstimatorOptions } from './estimator'
import { capon } from './methods/capon'
import { cc } from './methods/cc'
import { correlative } from './methods/correlative'
import { cpsd } from './methods/cpsd'
import { esprit } from './methods/esprit'
import { fft } from './methods/fft'
import { gccPhat } from './methods/gcc-phat'
import { ml } from './methods/ml'
import { music } from './methods/music'
import { watsonWatt } from './methods/watson-watt'
import { zc } from './methods/zc'
import { zcRaw } from './methods/zc-raw'

/** The one table behind the command line, the menus and the tests. The first is the default. */
export const ESTIMATORS: readonly Estimator[] = [
  ml,
  fft,
  cpsd,
  cc,
  zc,
  zcRaw,
  gccPhat,
  correlative,
  music,
  capon,
  esprit,
  watsonWatt,
]

export function estimatorById(id: string): Estimator {
  const estimator = ESTIMATORS.find((candidate) => candidate.id === id)
  if (estimator) return estimator
  throw new UserError(`There is no estimator "${id}". Choose one of ${ESTIMATORS.map((e) => e.id).join(', ')}.`)
}

/** Why an estimator cannot be used with a station and a number of sources, as a sentence. */
export function objectionTo(estimator: Estimator, manifold: Manifold, options: EstimatorOptions): string | undefined {
  const { name, elements } = manifold.station
  if (options.sources > 1 && estimator.kind !== 'sources') {
    const able = ESTIMATORS.filter(({ kind }) => kind === 'sources').map(({ id }) => id)
    return `${estimator.id} follows one source. For ${options.sources}, choose one of ${able.join(', ')}.`
  }
  if (estimator.kind === 'sources' && options.sources >= elements.length) {
    return `Separating ${options.sources} sources takes at least ${options.sources + 1} elements, and ${name} has ${elements.length}.`
  }
  const inOnePlace = manifold.geometry().rank === 0 ? 'it needs elements in different places' : undefined
  const reason = estimator.unsuitable ? estimator.unsuitable(manifold, options) : inOnePlace
  return reason && `${estimator.id} does not suit ${name}: ${reason}.`
}
