import type { CalibrationRecord } from '../main/engine/array/calibration-record'
import { rateText } from './format'

/** How far the frequencies of a calibration settle its delays. */
export function periodText({ periodNs, frequenciesHz }: CalibrationRecord): string {
  const period = `${Number(periodNs.toPrecision(3))} ns`
  if (!frequenciesHz)
    return `One frequency fixes a delay only modulo ${period}: each is the solution nearest its old value.`
  const carriers = frequenciesHz.map((hz) => rateText(Number(hz.toPrecision(5)))).join(', ')
  return `It rests on ${carriers}, which part each delay from a fixed phase and fix it modulo ${period} or more.`
}
