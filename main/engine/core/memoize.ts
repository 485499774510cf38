interface Node<Result> {
  next?: Map<unknown, Node<Result>>
  result?: Result
}

/** Remembers the latest results of a pure function of a few numbers, strings or switches. */
export function memoize<Args extends (number | string | boolean)[], Result>(
  compute: (...args: Args) => Result,
  capacity = 32,
): (...args: Args) => Result {
  // A tree with a level for each argument, since printing numbers into one key is slow.
  let root: Node<Result> = {}
  let count = 0
  return (...args) => {
    let known: Node<Result> | undefined = root
    for (let i = 0; known && i < args.length; i++) known = known.next?.get(args[i])
    if (known?.result !== undefined) return known.result
    const result = compute(...args)
    if (count++ % capacity === 0) root = {}
    let node = root
    for (const arg of args) {
      node.next ??= new Map()
      if (!node.next.has(arg)) node.next.set(arg, {})
      node = node.next.get(arg) as Node<Result>
    }
    node.result = result
    return result
  }
}
