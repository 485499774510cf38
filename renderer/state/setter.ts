import type { Signal } from '@preact/signals'

export const setter =
  <T>(target: Signal<T>) =>
  (value: T): void => {
    target.value = value
  }

/** Changes some fields of an object held in a signal. */
export const patcher =
  <T extends object>(target: Signal<T>) =>
  (change: Partial<T>): void => {
    target.value = { ...target.value, ...change }
  }
