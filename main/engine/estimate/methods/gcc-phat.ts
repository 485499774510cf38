import type { Geometry } from '../../array/geometry'
import type { Manifold } from '../../array/manifold'
import { TURN } from '../../core/angles'
import { sum } from '../../core/statistics'
import { dot, scaleMatrix, type Vec3 } from '../../core/vector'
import { type Bearing, chooseLobe, noBearing, phaseInformation, RIVAL_MARGIN } from '../bearing'
import { type CrossSpectra, type Estimator, NOTHING } from '../estimator'
import { MODEL_ERROR_RAD } from '../plane-wave'
import type { Beam } from '../search/beam'
import { findLobes } from '../search/lobes'
import type { Lobe } from '../search/refine'
import { measureCrossSpectra } from './cross-spectra'

/** Below this share of a perfect match, the sound is diffuse or comes from several places. */
const LEAST_MATCH = 0.4

/** For each bin, Σ Re(Gᵢⱼ·exp(−j·2π·f·(τᵢ − τⱼ))) over the pairs, with τ the leads for a direction. */
function matcher({ inputs, matrices }: CrossSpectra, frequenciesHz: Float64Array, { leadsS }: Geometry) {
  const [cos, sin, matches] = [leadsS.length, leadsS.length, frequenciesHz.length].map(
    (length) => new Float64Array(length),
  )
  return (direction: Vec3): Float64Array => {
    const delaysS = leadsS.map((lead) => dot(lead, direction))
    frequenciesHz.forEach((frequencyHz, bin) => {
      let total = 0
      for (let i = 0; i < delaysS.length; i++) {
        cos[i] = Math.cos(TURN * frequencyHz * delaysS[i])
        sin[i] = Math.sin(TURN * frequencyHz * delaysS[i])
        for (let j = 0, at = 2 * (bin * inputs + i) * inputs; j < i; j++, at += 2) {
          total +=
            matrices[at] * (cos[i] * cos[j] + sin[i] * sin[j]) + matrices[at + 1] * (sin[i] * cos[j] - cos[i] * sin[j])
        }
      }
      matches[bin] = total
    })
    return matches
  }
}

/** Scaled so that `perfect` counts as 1. */
function steeredBeam(spectra: CrossSpectra, { station }: Manifold, geometry: Geometry, perfect = 1): Beam {
  const frequenciesHz = spectra.audioHz.map((hz) => Math.abs(station.receiver.localOscillatorHz + hz))
  const match = matcher(spectra, frequenciesHz, geometry)
  const at = (direction: Vec3): number => Math.max(0, sum(match(direction)) / perfect)
  return { geometry, frequencyHz: Math.max(...frequenciesHz), at, over: (grid) => Float32Array.from(grid.points, at) }
}

function locate(spectra: CrossSpectra, manifold: Manifold): Bearing {
  const { inputs, matrices, audioHz, variancesRad2, snr } = spectra
  const { elements, receiver } = manifold.station
  const frequenciesHz = audioHz.map((hz) => Math.abs(receiver.localOscillatorHz + hz))
  // What each bin, and each element, would add to a perfect match.
  const [byBin, byElement] = [new Float64Array(audioHz.length), new Float64Array(elements.length)]
  byBin.forEach((_, bin) => {
    for (let i = 0; i < elements.length; i++) {
      for (let j = 0, at = 2 * (bin * inputs + i) * inputs; j < i; j++, at += 2) {
        const magnitude = Math.hypot(matrices[at], matrices[at + 1])
        byBin[bin] += magnitude
        byElement[i] += magnitude
        byElement[j] += magnitude
      }
    }
  })
  const perfect = sum(byBin)
  const meanAudioHz = sum(audioHz.map((hz, bin) => hz * byBin[bin])) / perfect || audioHz[0]
  const live = Array.from(byElement, (weight) => weight > 0)
  const geometry = manifold.geometry(live)
  const flags: Bearing['flags'] = live.every(Boolean) ? [] : ['dead-channel']
  if (geometry.rank === 0) return noBearing(geometry, meanAudioHz, snr, flags)

  const match = matcher(spectra, frequenciesHz, geometry)
  const beam = steeredBeam(spectra, manifold, geometry, perfect)
  const count = live.filter(Boolean).length
  const stiffness = byBin.map((weight, bin) => weight * frequenciesHz[bin] ** 2)
  const frequencyHz = Math.sqrt(sum(stiffness) / perfect)
  /** An element's phase variance at that frequency: each bin's misfit, or its noise if more, through the weights. */
  const varianceRad2 = ({ direction }: Lobe): number => {
    const misfits = match(direction).map((value, bin) => Math.max(variancesRad2[bin], 2 * (1 - value / byBin[bin])))
    const terms = misfits.map((misfit, bin) => (stiffness[bin] * (frequencyHz / frequenciesHz[bin])) ** 2 * misfit)
    return sum(terms) / sum(stiffness) ** 2
  }
  const unit = (best: Lobe): number => (2 * (varianceRad2(best) + MODEL_ERROR_RAD ** 2)) / (count - 1)
  const lobes = findLobes(beam, { floor: ([best]) => best.value - RIVAL_MARGIN * unit(best) })
  const choice = chooseLobe(geometry, lobes, unit(lobes[0]))
  if (lobes[0].value < LEAST_MATCH) flags.push('no-plane-wave')
  const information = scaleMatrix(phaseInformation(geometry, frequencyHz, live.map(Number)), 1 / varianceRad2(lobes[0]))
  return { ...choice, geometry, information, misfit: 1, flags: [...flags, ...choice.flags], audioHz: meanAudioHz, snr }
}

/** Generalised cross-correlation of every pair, summed at the lags that each direction implies (SRP; DiBiase, 2000). */
export const gccPhat: Estimator = {
  id: 'gcc-phat',
  name: 'GCC-PHAT',
  advice: 'For wideband signals with no tone, such as speech on a microphone array.',
  kind: 'wideband',
  measure(stretch, { weighting }) {
    const crossSpectra = measureCrossSpectra(stretch, weighting)
    return { ...NOTHING, crossSpectra }
  },
  beam: ({ crossSpectra }, manifold) => crossSpectra && steeredBeam(crossSpectra, manifold, manifold.geometry()),
  locate: ({ crossSpectra }, manifold) => (crossSpectra ? [locate(crossSpectra, manifold)] : []),
}
