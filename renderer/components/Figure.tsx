import type { ComponentChildren } from 'preact'
import type { Size } from '../../plots/Chart'
import { Measured } from './Measured'

/** A plot that fills its box. */
export function Figure({
  label,
  class: name = 'figure',
  children,
}: {
  label: string
  class?: string
  children(size: Size): ComponentChildren
}) {
  return (
    <Measured class={name}>
      {(size) => (
        <svg {...size} role="img" aria-label={label}>
          {children(size)}
        </svg>
      )}
    </Measured>
  )
}
