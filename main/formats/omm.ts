import { UserError } from '../engine/core/errors'
import type { OrbitElements } from '../engine/sky/orbit'
import { parseNumber } from './number'
import type { OmmRecord } from './omm-forms'
import { formatTime, readTime } from './time'

/** What SGP4 takes for granted. Elements that say otherwise would give a plausible orbit in the wrong place. */
const PREMISES: [keyword: string, accepted: RegExp, wanted: string][] = [
  ['MEAN_ELEMENT_THEORY', /^(SGP4|SGP ?\/ ?SGP4|SDP4|SGP4 ?\/ ?SDP4|TLE)$/i, 'SGP4'],
  ['EPHEMERIS_TYPE', /^[02]([.,]0+)?$/, '0, which is SGP4'],
  ['REF_FRAME', /^TEME([ _]?OF[ _]?DATE)?$/i, 'TEME'],
  ['TIME_SYSTEM', /^UTC$/i, 'UTC'],
  ['CENTER_NAME', /^EARTH$/i, 'EARTH'],
]

/** The limits catch a decimal point that a spreadsheet took for a thousands mark. */
const ELEMENTS: Record<string, { least: number; most: number; unit?: string; absent?: number }> = {
  MEAN_MOTION: { least: 1e-3, most: 20, unit: 'rev/day' },
  ECCENTRICITY: { least: 0, most: 0.999_999_9 },
  INCLINATION: { least: 0, most: 180, unit: 'deg' },
  RA_OF_ASC_NODE: { least: -360, most: 360, unit: 'deg' },
  ARG_OF_PERICENTER: { least: -360, most: 360, unit: 'deg' },
  MEAN_ANOMALY: { least: -360, most: 360, unit: 'deg' },
  BSTAR: { least: -100, most: 100, unit: '1/ER' },
  // SGP4 does not use these two.
  MEAN_MOTION_DOT: { least: -Number.MAX_VALUE, most: Number.MAX_VALUE, absent: 0 },
  MEAN_MOTION_DDOT: { least: -Number.MAX_VALUE, most: Number.MAX_VALUE, absent: 0 },
}

const unitKey = (unit: string): string => unit.toLowerCase().replace(/\s/g, '').replace('earthradii', 'er')

/** One message's elements, or a failure that names the field. */
export function toOrbit({ fields, place }: OmmRecord): OrbitElements {
  const refuse = (keyword: string, cause: string): never => {
    const text = fields.get(keyword)
    if (text === undefined) throw new UserError(`${place} has no ${keyword}, which SGP4 elements need.`)
    throw new UserError(`${place} has ${keyword} "${text.slice(0, 40)}", ${cause}.`)
  }
  for (const [keyword, accepted, wanted] of PREMISES) {
    const text = fields.get(keyword)
    if (text !== undefined && !accepted.test(text)) refuse(keyword, `not ${wanted}. Get the satellite's SGP4 elements`)
  }

  const omm: Record<string, string | number> = {}
  const [, id] =
    /^(\d{1,9})([.,]0{1,2})?$/.exec(fields.get('NORAD_CAT_ID')?.replace(/[\s,.'](?=\d{3})/g, '') ?? '') ?? []
  omm.NORAD_CAT_ID = id ? Number(id) : refuse('NORAD_CAT_ID', 'which is not a catalogue number of up to nine digits')

  const epoch = fields.get('EPOCH') ?? ''
  const time = readTime(epoch) ?? refuse('EPOCH', 'which is not a time like 2015-03-27T03:57:25.256')
  if (!time.hasSeconds) refuse('EPOCH', 'which has lost its seconds, as in a spreadsheet. Use the file as published')
  const isStandard = /^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d(\.\d+)?Z?$/.test(epoch)
  omm.EPOCH = (isStandard ? epoch : formatTime(time.ms)).replace('Z', '')

  for (const [keyword, { least, most, unit, absent }] of Object.entries(ELEMENTS)) {
    const text = fields.get(keyword)
    const [, digits = '', given] = /^([^[]{1,60})(?:\[([^[]*)\])?$/.exec(text ?? '') ?? []
    // No element reaches a thousand, so a comma is always a decimal one.
    const value = text === undefined && absent !== undefined ? absent : parseNumber(digits)
    if (Number.isNaN(value)) refuse(keyword, 'which is not a number')
    const isOtherUnit = unit && given && unitKey(given) !== unitKey(unit)
    if (isOtherUnit) refuse(keyword, `but its unit must be ${unit}`)
    if (value < least || value > most) refuse(keyword, `which is outside ${least} to ${most}`)
    omm[keyword] = value
  }
  const catalogNumber = String(omm.NORAD_CAT_ID)
  return { name: fields.get('OBJECT_NAME')?.slice(0, 200) ?? catalogNumber, catalogNumber, omm }
}
