import * as z from 'zod'
import { DiagnosticError } from '../engine/core/diagnostics'
import { UserError } from '../engine/core/errors'
import { epochMsOf, type OrbitElements } from '../engine/sky/orbit'
import { toOrbit } from './omm'
import { ommReaderFor } from './omm-forms'

const named = { name: z.string().max(200), catalogNumber: z.string().max(20) }
const line = z.string().max(80)

export const orbitSchema: z.ZodType<OrbitElements> = z.union([
  z.strictObject({ ...named, lines: z.tuple([line, line]) }),
  z.strictObject({ ...named, omm: z.record(z.string(), z.union([z.string(), z.number()])) }),
])

/** Without leading zeros. Two lines fit numbers beyond 99999 by making the first two digits a letter ("Alpha-5"). */
function plainCatalogNumber(text: string): string {
  const letter = /^[a-z]\d{4}$/i.test(text) ? 'ABCDEFGHJKLMNPQRSTUVWXYZ'.indexOf(text[0].toUpperCase()) : -1
  return letter < 0 ? text.replace(/^0+(?=\d+$)/, '') : `${10 + letter}${text.slice(1)}`
}

function checkLine(text: string, lineNumber: number): void {
  if (text.length !== 69) {
    throw new UserError(
      `line ${lineNumber} has ${text.length} characters, not 69. Copy the elements again, keeping their spaces.`,
    )
  }
  const total = [...text.slice(0, 68)].reduce(
    (sum, character) => sum + (character === '-' ? 1 : Number(character) || 0),
    0,
  )
  if (String(total % 10) !== text[68])
    throw new UserError(`line ${lineNumber} fails its checksum, so a digit is wrong. Copy the elements again.`)
}

function fromLines(text: string): OrbitElements[] {
  const lines = text
    .split('\n')
    .map((content, i) => ({ content: content.replace(/\u00a0/g, ' ').trim(), lineNumber: i + 1 }))
    .filter(({ content }) => content)
  const isLine = (index: number, digit: string): boolean =>
    new RegExp(`^${digit} +\\w+[A-Z]? .{40,}`).test(lines[index]?.content ?? '')
  return lines.flatMap(({ content, lineNumber }, i): OrbitElements[] => {
    if (!isLine(i, '1')) return []
    checkLine(content, lineNumber)
    const second = lines[i + 1]
    if (!isLine(i + 1, '2'))
      throw new UserError(`line ${lineNumber} is not followed by the second line of its elements.`)
    checkLine(second.content, second.lineNumber)
    const catalogNumber = plainCatalogNumber(content.slice(2, 7).trim())
    if (content[62] === '4')
      throw new UserError(`line ${lineNumber} is of type 4, SGP4-XP, not SGP4. Get the satellite's SGP4 elements.`)
    if (second.content.slice(2, 7) !== content.slice(2, 7)) {
      throw new UserError(`lines ${lineNumber} and ${second.lineNumber} are of different satellites.`)
    }
    const title = i > 0 && !isLine(i - 1, '2') ? lines[i - 1].content.replace(/^0 /, '').slice(0, 200) : catalogNumber
    return [{ name: title, catalogNumber, lines: [content, second.content] }]
  })
}

/** Every set of elements in a two- or three-line file, or in OMM as JSON, CSV, XML or KVN. */
export function parseOrbits(text: string): OrbitElements[] {
  const orbits = ommReaderFor(text)?.(text).map(toOrbit) ?? fromLines(text)
  if (orbits.length === 0) {
    const other = /CCSDS_(?!OMM)([A-Z]{3})_VERS/.exec(text)?.[1]
    const cause = other ? `it is a CCSDS ${other}, which holds no mean elements` : 'it holds no orbit'
    throw new UserError(`${cause}. Give two-line elements, or OMM as JSON, CSV, XML or KVN.`)
  }
  return orbits
}

/** The satellite with this number or name, or part of a name; of its sets of elements, the nearest to `timeMs`. */
export function chooseOrbit(orbits: OrbitElements[], wanted: string | undefined, timeMs = Date.now()): OrbitElements {
  const key = wanted?.trim().toLowerCase() ?? ''
  const number = plainCatalogNumber(key)
  const exact = orbits.filter(({ name, catalogNumber }) => name.toLowerCase() === key || catalogNumber === number)
  const matches = exact.length > 0 ? exact : orbits.filter(({ name }) => name.toLowerCase().includes(key))
  if (matches.length === 0)
    throw new UserError(`it has no satellite "${wanted}". Give a name or catalogue number from the file.`)
  const satellites = [
    ...new Map(matches.map((orbit) => [orbit.catalogNumber, `${orbit.name} (${orbit.catalogNumber})`])).values(),
  ]
  if (satellites.length > 1) throw new DiagnosticError({ code: 'several-satellites', wanted, satellites })
  const ageMs = (orbit: OrbitElements): number => Math.abs(epochMsOf(orbit) - timeMs)
  return matches.reduce((best, orbit) => (ageMs(orbit) < ageMs(best) ? orbit : best))
}
