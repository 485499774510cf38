import type { Element, Station } from './station'

const loopsOf = (elements: Element[]): number => elements.filter((element) => element.secondLoop).length

/**
 * Other elements, of which `origins` gives each one's old index. Those that stay keep their coupling, and a new one
 * has none. A matrix says nothing of loops that it was not measured with, so then it is dropped.
 */
export function withElements(station: Station, elements: Element[], origins: (number | undefined)[]): Station {
  const { coupling } = station
  const isValid = coupling?.real.length === station.elements.length && loopsOf(elements) <= loopsOf(station.elements)
  if (!coupling || !isValid) return { ...station, elements, coupling: undefined }
  const pick = (matrix: number[][], diagonal: number): number[][] =>
    origins.map((row, i) =>
      origins.map((column, j) =>
        row === undefined || column === undefined ? (i === j ? diagonal : 0) : matrix[row][column],
      ),
    )
  return {
    ...station,
    elements,
    coupling: { ...coupling, real: pick(coupling.real, 1), imaginary: pick(coupling.imaginary, 0) },
  }
}
