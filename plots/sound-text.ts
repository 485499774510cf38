import type { SoundPlan } from '../main/engine/signal/sound-plan'

const hertz = (hz: number): string => String(Math.abs(hz) < 100 ? Number(hz.toPrecision(3)) : Math.round(hz))

/** How a sound differs from what was recorded, in pitch or speed. Nothing if it does not. */
export function soundChange({ band, shiftHz, speedUp }: SoundPlan): { brief: string; whole: string } | undefined {
  if (speedUp === 1 && shiftHz === 0) return undefined
  const [recorded, heard] = [band, band.map((hz) => Math.abs(hz + shiftHz) * speedUp)].map((edges) =>
    edges.map(hertz).join(' to '),
  )
  const brief = [speedUp > 1 && `sped up ${speedUp}×`, shiftHz !== 0 && 'shifted'].filter(Boolean).join(' and ')
  return {
    brief: `${brief[0].toUpperCase()}${brief.slice(1)} into hearing`,
    whole: `The sound is ${brief}: ${recorded} Hz in the capture is heard at ${heard} Hz.`,
  }
}
