import type { Manifold } from '../array/manifold'
import { DiagnosticError, type Need, type Refusal } from '../core/diagnostics'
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
  throw new DiagnosticError({ code: 'unknown-estimator', estimator: id, choices: ESTIMATORS.map((e) => e.id) })
}

/** Why an estimator cannot be used with a station and a number of sources, if so. */
export function objectionTo(estimator: Estimator, manifold: Manifold, options: EstimatorOptions): Refusal | undefined {
  const { name, elements } = manifold.station
  if (options.sources > 1 && estimator.kind !== 'sources') {
    const able = ESTIMATORS.filter(({ kind }) => kind === 'sources').map(({ id }) => id)
    return { code: 'one-source-only', estimator: estimator.id, sources: options.sources, choices: able }
  }
  if (estimator.kind === 'sources' && options.sources >= elements.length) {
    return { code: 'too-many-sources', sources: options.sources, station: name, elements: elements.length }
  }
  const apart: Need | undefined = manifold.geometry().rank === 0 ? { code: 'elements-apart' } : undefined
  const need = estimator.unsuitable ? estimator.unsuitable(manifold, options) : apart
  return need && { code: 'estimator-unsuitable', estimator: estimator.id, station: name, need }
}
