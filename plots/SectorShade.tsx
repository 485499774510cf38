import { usePalette } from './palette'
import { ringsPath } from './paths'
import { isPinned, type SectorLimits, sectorFrom } from './sector'
import { sectorOutline } from './sky'

/** Greys the sky outside the sector. */
export function SectorShade({ limits, radius }: { limits?: SectorLimits; radius: number }) {
  const { ink, muted } = usePalette()
  const sector = sectorFrom(limits)
  if (!sector) return null
  const isLine = isPinned(limits?.azimuthsDeg) || isPinned(limits?.elevationsDeg)
  const outline = sectorOutline(sector, radius)
  return (
    <g class="sector">
      <path
        class="outside"
        d={ringsPath([[0, 0]], radius) + outline}
        fill={muted}
        fill-opacity="0.22"
        fill-rule="evenodd"
      />
      <path
        d={outline}
        fill="none"
        stroke={ink}
        stroke-opacity="0.7"
        stroke-width={isLine ? 3.5 : 1.4}
        stroke-linejoin="round"
      />
    </g>
  )
}
