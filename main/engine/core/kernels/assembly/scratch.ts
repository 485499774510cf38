// A kernel that needs memory of its own is given `work`, the first free address. What it takes there, and any result
// that it leaves, lasts until the caller next allocates.

declare function growTo(end: usize): void

let free: usize = 0

export function workFrom(work: usize): void {
  free = work
}

export function take(bytes: usize): usize {
  const address = free
  free += (bytes + 15) & ~15
  if ((free + 16) >> 16 >= (memory.size() as usize)) growTo(free + 16)
  return address
}

/** A run of doubles, which is only its address. */
@unmanaged
export class Doubles {
  @inline @operator('[]') get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + (index << 3))
  }

  @inline @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (index << 3), value)
  }

  @inline add(index: i32, value: f64): void {
    this.set(index, this.get(index) + value)
  }

  @inline addressOf(index: i32): usize {
    return changetype<usize>(this) + (index << 3)
  }
}

export function doublesAt(address: usize): Doubles {
  return changetype<Doubles>(address)
}

/** `memory.fill` is a call out of WebAssembly, which costs more than a short loop. */
export function clear(address: usize, bytes: usize): void {
  for (const end = address + bytes; address < end; address += 16) v128.store(address, f64x2.splat(0))
}

export function zeros(count: i32): Doubles {
  const address = take(count << 3)
  clear(address, count << 3)
  return doublesAt(address)
}
