import type { NameOf } from './doors'

/** The words for every code of a union, so that a code without any does not compile. */
export type Table<Coded extends { code: string }> = {
  [Code in Coded['code']]: (coded: Extract<Coded, { code: Code }>, nameOf: NameOf) => string
}

export function lookUp<Coded extends { code: string }>(table: Table<Coded>, coded: Coded, nameOf: NameOf): string {
  // TypeScript cannot see that the entry and its argument have the same code.
  const entry = table[coded.code as Coded['code']] as (coded: Coded, nameOf: NameOf) => string
  return entry(coded, nameOf)
}
