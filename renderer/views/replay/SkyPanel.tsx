import { computed, signal } from '@preact/signals'
import { orbitName, refractedRow } from '../../../plots/refracted'
import { SkyMarker } from '../../../plots/SkyMarker'
import { SkyPlot } from '../../../plots/SkyPlot'
import { skyRadius } from '../../../plots/sky'
import { CommandButton } from '../../commands/CommandButton'
import { Check } from '../../components/fields'
import { Legend } from '../../components/Legend'
import { Measured } from '../../components/Measured'
import { colourTable, inPixels, Shades } from '../../components/Shades'
import { fromBase64 } from '../../service/bytes'
import { liveTraces } from '../../state/drag'
import { refraction } from '../../state/refraction'
import { draftLimits, hasOwnSector, isDrawingSector, shownLimits } from '../../state/sector'
import { THEMED } from '../../state/theme'
import { traces, track } from '../../state/tracks'
import { NoiseMarks } from './clutter/NoiseMarks'
import { closeUp, cursorRows } from './cursor'
import { attachSkyGestures } from './sky-gestures'

const showsBeam = signal(true)
// Amber, so that it is never mistaken for a track; the power is raised so that only lobes that matter show.
const BEAM_COLOURS = colourTable((power) => [240, 170, 40, 120 * power ** 4])
const beamShades = computed(() => closeUp.result.value?.beam && fromBase64(closeUp.result.value.beam.shades))

function Beam({ size }: { size: number }) {
  const radius = skyRadius(size)
  const style = inPixels({ left: size / 2 - radius, top: size / 2 - radius, width: 2 * radius, height: 2 * radius })
  const pixels = closeUp.result.value?.beam?.size
  return (
    <div class="disc" style={style}>
      {showsBeam.value && beamShades.value && pixels && (
        <Shades
          shades={beamShades.value}
          width={pixels}
          height={pixels}
          colours={BEAM_COLOURS}
          style={{ width: '100%', height: '100%' }}
        />
      )}
    </div>
  )
}

function Cursor({ size }: { size: number }) {
  return (
    <svg width={size} height={size} aria-hidden="true">
      <g transform={`translate(${size / 2},${size / 2})`}>
        {cursorRows.value.map(
          ({ source, row, colour }) =>
            row && (
              <SkyMarker
                key={source}
                row={refractedRow(row, refraction.value)}
                colour={colour}
                radius={skyRadius(size)}
              />
            ),
        )}
      </g>
    </svg>
  )
}

function Tracks({ size }: { size: number }) {
  return (
    <svg width={size} height={size} role="img" aria-label="Sky plot">
      <SkyPlot size={size} traces={liveTraces.value} limits={shownLimits.value} clear />
    </svg>
  )
}

function Key() {
  const orbit = track.result.value?.hasOrbit
    ? [{ name: orbitName('orbit', refraction.value), colour: THEMED.ink, dashed: true }]
    : []
  const measured = traces.value.filter(({ dashed }) => !dashed)
  const truth = traces.value.filter(({ dashed }) => dashed).slice(0, 1)
  return <Legend entries={[...measured, ...truth, ...orbit]} />
}

/** In the corners that the round sky leaves free. */
function SectorTools() {
  return (
    <>
      <div class="sector-tools">
        <CommandButton id="drawSector" kind="quiet">
          Draw sector
        </CommandButton>
        {hasOwnSector.value && (
          <CommandButton id="clearSector" kind="quiet">
            Clear sector
          </CommandButton>
        )}
      </div>
      {isDrawingSector.value && !draftLimits.value && (
        <p class="sector-advice">Drag between opposite corners, or round the rim.</p>
      )}
    </>
  )
}

function BeamSwitch() {
  const toggle = (on: boolean): void => {
    showsBeam.value = on
  }
  return (
    <Check
      label="Beam"
      title="How well each direction fits at the cursor"
      checked={showsBeam.value}
      onChange={toggle}
    />
  )
}

export function SkyPanel() {
  return (
    <div class="sky">
      <div class="toolbar">
        <Key />
        <span class="spacer" />
        <BeamSwitch />
      </div>
      <Measured class="sky-box">
        {({ width, height }) => {
          const size = Math.min(width, height)
          const style = inPixels({ width: size, height: size, left: (width - size) / 2, top: (height - size) / 2 })
          return (
            <div class={isDrawingSector.value ? 'layers drawing' : 'layers'} style={style} ref={attachSkyGestures}>
              <Beam size={size} />
              <Tracks size={size} />
              <NoiseMarks size={size} />
              <Cursor size={size} />
            </div>
          )
        }}
      </Measured>
      <SectorTools />
    </div>
  )
}
