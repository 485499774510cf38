/** Settles whether a worker starts a task or its pool withdraws it: the first of them to take this decides. */
export type Claim = Int32Array

export const newClaim = (): Claim => new Int32Array(new SharedArrayBuffer(4))

/** True for the first thread that asks, and only once. */
export const takeClaim = (claim: Claim): boolean => Atomics.exchange(claim, 0, 1) === 0
