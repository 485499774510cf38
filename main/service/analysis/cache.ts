import type { BasebandPlan } from '../../engine/baseband/plan'
import type { OpenCapture } from '../captures'
import { type BasebandStore, closeStore, openStore } from './baseband-store'

/** Keeps each stage of recent analyses, so that a change recomputes only what follows it. */
export interface AnalysisCache {
  /** The store stays open until `release`, however many others are asked for meanwhile. */
  borrowStore(capture: OpenCapture, plan: BasebandPlan): { store?: BasebandStore; release(): void }
  recall<T>(key: string): T[] | undefined
  remember<T>(key: string, items: T[]): void
  close(): void
}

const MOST_STORES = 2
/** Windows' worth of results: several estimators on ten hours, in about 150 MB. */
const MOST_ITEMS = 200_000

/** Moves an entry to the end of a map, where the newest are. */
function touch<T>(map: Map<string, T>, key: string, value: T): T {
  map.delete(key)
  map.set(key, value)
  return value
}

export function createCache(): AnalysisCache {
  const stores = new Map<string, { store?: BasebandStore; borrowers: number }>()
  const results = new Map<string, unknown[]>()
  const trimStores = (keep: number): void => {
    for (const [key, entry] of stores) {
      if (stores.size <= keep || entry.borrowers > 0) continue
      closeStore(entry.store)
      stores.delete(key)
    }
  }
  return {
    borrowStore(capture, plan) {
      const key = capture.identity + JSON.stringify(plan)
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
      const items = results.get(key)
      return items && (touch(results, key, items) as T[])
    },
    remember(key, items) {
      touch(results, key, items)
      let total = [...results.values()].reduce((count, list) => count + list.length, 0)
      for (const [oldKey, list] of results) {
        if (oldKey === key || (total <= MOST_ITEMS && results.size <= 64)) break
        total -= list.length
        results.delete(oldKey)
      }
    },
    close: () => trimStores(0),
  }
}
