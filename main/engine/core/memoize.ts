/** Remembers the latest results of a pure function of a few numbers or strings. */
export function memoize<Args extends (number | string)[], Result>(
  compute: (...args: Args) => Result,
  capacity = 32,
): (...args: Args) => Result {
  const results = new Map<string, Result>()
  return (...args) => {
    const key = args.join()
    if (!results.has(key)) {
      if (results.size >= capacity) results.clear()
      results.set(key, compute(...args))
    }
    return results.get(key) as Result
  }
}
