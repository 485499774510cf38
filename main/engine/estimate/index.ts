import type { Manifold } from '../array/manifold'
import type { SignalKind } from '../array/station'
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

const idsOf = (isAble: (estimator: Estimator) => unknown): string[] => ESTIMATORS.filter(isAble).map(({ id }) => id)

export const needsToneRefusal = ({ id }: Estimator, kind: SignalKind): Refusal => ({
  code: 'method-needs-tone',
  estimator: id,
  kind,
  choices: idsOf(({ tone }) => !tone),
})

/** What a door shows of each. `kind` is for programs that already read it. */
export const describeEstimators = () =>
  ESTIMATORS.map(({ id, name, advice, separates = false, isWeighted = false, usesLoops, tone }) => ({
    id,
    name,
    advice,
    separates,
    isWeighted,
    needsTone: !!tone,
    kind: isWeighted ? 'wideband' : usesLoops ? 'tone' : separates && id !== ml.id ? 'sources' : 'phases',
  }))

/** Why an estimator cannot be used with a station and a number of sources, if so. */
export function objectionTo(estimator: Estimator, manifold: Manifold, options: EstimatorOptions): Refusal | undefined {
  const { name, elements } = manifold.station
  const { sources } = options
  if (sources !== 1 && !estimator.separates) {
    return { code: 'one-source-only', estimator: estimator.id, sources, choices: idsOf(({ separates }) => separates) }
  }
  if (sources !== 'auto' && sources > 1 && sources >= elements.length) {
    return { code: 'too-many-sources', sources, station: name, elements: elements.length }
  }
  const apart: Need | undefined = manifold.geometry().rank === 0 ? { code: 'elements-apart' } : undefined
  const need = estimator.unsuitable ? estimator.unsuitable(manifold, options) : apart
  return need && { code: 'estimator-unsuitable', estimator: estimator.id, station: name, need }
}
