/** Remembers the latest results of a pure function of a few numbers, strings or switches. */
export function memoize<Args extends (number | string | boolean)[], Result>(
  compute: (...args: Args) => Result,
  capacity = 32,
): (...args: Args) => Result {
  const results = new Map<string, Result>()
  return (...args) => {
    const key = args.join()
    const known = results.get(key)
    if (known !== undefined) return known
    if (results.size >= capacity) results.clear()
    const result = compute(...args)
    results.set(key, result)
    return result
  }
}
