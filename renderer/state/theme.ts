import { PAPER, type Palette } from '../../plots/palette'

/** The plots' colours, following the style sheet's theme. */
export const THEMED: Palette = {
  ink: 'var(--ink)',
  muted: 'var(--muted)',
  grid: 'var(--grid)',
  surface: 'var(--surface)',
  caution: 'var(--caution)',
  series: PAPER.series.map((_, i) => `var(--series-${i})`),
}
