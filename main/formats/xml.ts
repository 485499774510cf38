import { XMLBuilder, XMLParser, XMLValidator } from 'fast-xml-parser'
import { UserError } from '../engine/core/errors'

export type XmlNode = { [name: string]: XmlNode | undefined }

/** Elements and attributes by name, values as text; `lists` are arrays however few there are. Empty if it is damaged. */
export function parseXml(text: string, lists: string[] = []): XmlNode {
  // Recorders never declare entities, and expanding them could take any amount of memory.
  if (text.includes('<!ENTITY')) return {}
  const options = {
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    isArray: (name: string) => lists.includes(name),
  }
  try {
    return new XMLParser(options).parse(text.replaceAll('\0', ''))
  } catch {
    return {}
  }
}

const MOST_DEPTH = 32
const ESCAPES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }

const unescaped = (text: string): string =>
  text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g, (_, name, code) =>
    name ? ESCAPES[name] : String.fromCodePoint(Number(`0${code}`)),
  )

/** A document that must be whole, or fails with the cause. Attributes begin with `@`; namespaces are dropped. */
export function parseWholeXml(text: string): unknown {
  if (text.includes('<!ENTITY')) throw new UserError('it declares XML entities, which are not read.')
  const whole = text.trim()
  let tree: unknown
  let failure: string | undefined
  // The parser goes first, since it stops at once where nesting is too deep; but it forgives a file that is cut off.
  try {
    tree = new XMLParser({
      ignoreAttributes: false,
      attributeNamePrefix: '@',
      removeNSPrefix: true,
      parseTagValue: false,
      processEntities: false,
      maxNestedTags: MOST_DEPTH,
      tagValueProcessor: (_, value) => unescaped(value),
    }).parse(whole)
  } catch (error) {
    failure = (error as Error).message
    if (/nested/i.test(failure)) throw new UserError(`its XML is nested over ${MOST_DEPTH} deep.`)
  }
  const verdict = XMLValidator.validate(whole)
  if (verdict !== true) failure = verdict.err.msg
  if (failure) throw new UserError(`its XML is cut off or damaged (${failure.replace(/\s+/g, ' ').slice(0, 100)}).`)
  return tree
}

/** XML has no way at all to hold most control characters. */
export const xmlSafe = (text: string): string => text.replace(/(?![\t\n\r])[\p{Cc}\ufffe\uffff]/gu, ' ')

/** Keys that begin with `@_` are attributes. All text is escaped. */
export const formatElements = (elements: object): string =>
  xmlSafe(new XMLBuilder({ ignoreAttributes: false, format: true }).build(elements))

export const formatXml = (root: object): string => `<?xml version="1.0" encoding="UTF-8"?>\n${formatElements(root)}`
