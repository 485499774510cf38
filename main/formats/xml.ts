import { XMLBuilder, XMLParser } from 'fast-xml-parser'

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

/** XML has no way at all to hold most control characters. */
export const xmlSafe = (text: string): string => text.replace(/(?![\t\n\r])[\p{Cc}\ufffe\uffff]/gu, ' ')

/** Keys that begin with `@_` are attributes. All text is escaped. */
export const formatElements = (elements: object): string =>
  xmlSafe(new XMLBuilder({ ignoreAttributes: false, format: true }).build(elements))

export const formatXml = (root: object): string => `<?xml version="1.0" encoding="UTF-8"?>\n${formatElements(root)}`
