import type { ComponentChildren } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { Size } from '../../plots/Chart'

/** A box that the style sheet sizes, and whose contents are drawn to fit. */
export function Measured({ class: name, children }: { class: string; children(size: Size): ComponentChildren }) {
  const box = useRef<HTMLDivElement>(null)
  const [size, setSize] = useState<Size>()
  useLayoutEffect(() => {
    const element = box.current as HTMLDivElement
    const observer = new ResizeObserver(() => setSize({ width: element.clientWidth, height: element.clientHeight }))
    observer.observe(element)
    return () => observer.disconnect()
  }, [])
  return (
    <div ref={box} class={`measured ${name}`}>
      {size && size.width > 0 && children(size)}
    </div>
  )
}
