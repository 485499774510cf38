import { createContext } from 'preact'
import { useContext } from 'preact/hooks'

export interface Palette {
  ink: string
  muted: string
  grid: string
  surface: string
  caution: string
  /** After Okabe and Ito, which colour-blind readers can tell apart. */
  series: string[]
}

/** For exported figures. The interface supplies its theme's instead. */
export const PAPER: Palette = {
  ink: '#1b212b',
  muted: '#566070',
  grid: '#e1e4ea',
  surface: '#ffffff',
  caution: '#a85d00',
  series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7a6fd0', '#8c8c3a'],
}

export const PaletteContext = createContext(PAPER)
export const usePalette = (): Palette => useContext(PaletteContext)
export const seriesColour = (palette: Palette, index: number): string => palette.series[index % palette.series.length]
