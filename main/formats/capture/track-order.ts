import { UserError } from '../../engine/core/errors'
import { takeOf, trackNumberOf } from './file-name'
import { type CaptureFile, channelsIn } from './layout'

type TrackFile = CaptureFile & { path: string; name: string }

interface Track<File> {
  file: File
  first: number
  last: number
}

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b)
const lettersAndDigits = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** Orders that nobody chose: a wildcard's, in locales that heed punctuation and that do not, and a folder listing's. */
const AUTOMATIC_ORDERS = [
  compare,
  (a: string, b: string) => compare(lettersAndDigits(a), lettersAndDigits(b)),
  // Not made ahead, since the first collator takes 7 ms of every start.
  (a: string, b: string) => a.localeCompare(b, 'en', { numeric: true }),
]

/** Nothing, unless the files are distinct tracks of one take. */
function tracksOf<File extends TrackFile>(files: File[]): Track<File>[] | undefined {
  const take = takeOf(files[0].name)
  const numbers = files.map(({ name }) => trackNumberOf(name))
  if (take === undefined || files.some(({ name }) => takeOf(name) !== take)) return undefined
  if (files.length < 2 || new Set(numbers).size < files.length) return undefined
  return files.map((file, i) => {
    const [left, right] = [Math.floor(numbers[i] / 10), numbers[i] % 10]
    // Recorders name a linked stereo pair by both its inputs: Tr12, Tr34.
    const isPair = channelsIn(file.layout) === 2 && left > 0 && right === left + 1 && !numbers.includes(left)
    return isPair ? { file, first: left, last: right } : { file, first: numbers[i], last: numbers[i] }
  })
}

/** The numbers that are skipped, as `2` or `4 to 6`. Counting may start at 0 or 1. */
function gapsIn(sorted: Track<TrackFile>[]): string[] {
  let [next, latest] = [1, 1]
  return sorted.flatMap(({ file, first, last }) => {
    const gap = first <= latest ? [] : [first - 1 === next ? `${next}` : `${next} to ${first - 1}`]
    next = last + 1
    // A file of several channels may use up one number, or one for each.
    latest = first + channelsIn(file.layout)
    return gap
  })
}

function describeChannels(files: TrackFile[]): string {
  let channels = 0
  const places = files.map(({ name, layout }) => {
    const first = channels + 1
    channels += channelsIn(layout)
    return `${name} is ${channels === first ? `channel ${first}` : `channels ${first} to ${channels}`}`
  })
  return places.join(', ')
}

/** A take's track files in the order of its channels. Any slip here would give confident, wrong bearings. */
export function orderTracks<File extends TrackFile>(
  given: File[],
  refusesGaps: boolean,
): { files: File[]; warnings: string[] } {
  const tracks = tracksOf(given)
  if (!tracks) return { files: given, warnings: [] }
  const sorted = [...tracks].sort((a, b) => a.first - b.first)
  const isAutomatic = AUTOMATIC_ORDERS.some((order) =>
    given.every(({ name }, i) => i === 0 || order(given[i - 1].name, name) < 0),
  )
  const files = isAutomatic ? sorted.map(({ file }) => file) : given
  const warnings: string[] = []
  if (sorted.some((track, i) => track !== tracks[i])) {
    warnings.push(
      isAutomatic
        ? 'The files came in alphabetical order, as from a wildcard, and were put in the order of their track numbers.'
        : `The files are not in the order of their track numbers, and were kept as given: ${describeChannels(files)}.`,
    )
  }
  const gaps = gapsIn(sorted).join(', ')
  if (gaps && refusesGaps) {
    throw new UserError(
      `${files[0].path}: its take has no file for track ${gaps}, so later tracks would land on the wrong channels. ` +
        'Add what is missing. If the gap is meant, open the files by themselves, or join them with "skybearing excerpt".',
    )
  }
  if (gaps) warnings.push(`There is no file for track ${gaps}, so ${describeChannels(files)}.`)
  return { files, warnings }
}
