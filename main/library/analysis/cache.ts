import type { BasebandPlan } from '../../engine/signal/plan'
import type { OpenCapture } from '../captures'
import type { BasebandStore } from './baseband-store'
import { closeStore, openStore } from './open-store'

/** Keeps each stage of recent analyses, so that a change recomputes only what follows it. */
export interface AnalysisCache {
  /** The store stays open until `release`, however many others are asked for meanwhile. */
  borrowStore(capture: OpenCapture, plan: BasebandPlan): { store?: BasebandStore; release(): void }
  recall<T>(key: string): T | undefined
  /** `bytes` is roughly what the value takes; the oldest values make room for it. */
  remember(key: string, value: unknown, bytes: number): void
  close(): void
}

/** A stage's key is its inputs, which are plain data, so that none can be forgotten. */
export const keyOf = (...inputs: unknown[]): string => JSON.stringify(inputs)

const MOST_STORES = 2
/** Several estimators' measurements of ten hours. */
const MOST_BYTES = 120e6

/** Moves an entry to the end of a map, where the newest are. */
function touch<T>(map: Map<string, T>, key: string, value: T): T {
  map.delete(key)
  map.set(key, value)
  return value
}

export function createCache(): AnalysisCache {
  const stores = new Map<string, { store?: BasebandStore; borrowers: number }>()
  const results = new Map<string, { value: unknown; bytes: number }>()
  const trimStores = (keep: number): void => {
    for (const [key, entry] of stores) {
      if (stores.size <= keep || entry.borrowers > 0) continue
      closeStore(entry.store)
      stores.delete(key)
    }
  }
  return {
    borrowStore(capture, plan) {
      const key = keyOf(capture.identity, plan)
      const entry = touch(
        stores,
        key,
        stores.get(key) ?? { store: openStore(plan, capture.summary.durationS), borrowers: 0 },
      )
      entry.borrowers++
      return {
        store: entry.store,
        release() {
          entry.borrowers--
          trimStores(MOST_STORES)
        },
      }
    },
    recall<T>(key: string) {
      const entry = results.get(key)
      return entry && (touch(results, key, entry).value as T)
    },
    remember(key, value, bytes) {
      touch(results, key, { value, bytes })
      let total = [...results.values()].reduce((count, entry) => count + entry.bytes, 0)
      for (const [oldKey, entry] of results) {
        if (oldKey === key || (total <= MOST_BYTES && results.size <= 200)) break
        total -= entry.bytes
        results.delete(oldKey)
      }
    },
    close: () => trimStores(0),
  }
}
