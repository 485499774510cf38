export const range = (count) => [...Array(count).keys()]

/** Σ term(i), for i from 0 up to `count`. */
export const total = (count, term) => range(count).reduce((sum, i) => sum + term(i), 0)
