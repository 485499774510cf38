import type { CSSProperties } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'

/** 256 colours from a function that gives red, green, blue and opacity, each 0 to 255, for 0 to 1. */
export const colourTable = (colour: (level: number) => number[]): Uint32Array =>
  new Uint32Array(Uint8ClampedArray.from(Array.from({ length: 256 }, (_, i) => colour(i / 255)).flat()).buffer)

interface Props {
  shades: Uint8Array
  width: number
  height: number
  /** The shades run down each column rather than along each row. */
  byColumns?: boolean
  colours: Uint32Array
  style: CSSProperties
}

/** An image of bytes, stretched as the style says. */
export function Shades({ shades, width, height, byColumns, colours, style }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null)
  useLayoutEffect(() => {
    const image = new ImageData(width, height)
    const pixels = new Uint32Array(image.data.buffer)
    for (let i = 0; i < shades.length; i++)
      pixels[byColumns ? (i % height) * width + Math.floor(i / height) : i] = colours[shades[i]]
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0)
  }, [shades, width, height, byColumns, colours])
  return <canvas ref={canvas} width={width} height={height} style={style} />
}

export const inPixels = (box: Record<string, number>): CSSProperties =>
  Object.fromEntries(Object.entries(box).map(([side, value]) => [side, `${value}px`]))
