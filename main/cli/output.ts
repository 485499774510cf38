import { protectInputs, requireExtension, writeAtomically } from '../library/files/write'
import { print } from './terminal'

/** Prints a table, or writes it to the file that `-o` named. */
export async function deliverCsv(text: string, output: string | undefined, inputs: string[]): Promise<void> {
  if (!output) return print(text)
  protectInputs(output, inputs)
  requireExtension(output, ['csv'])
  await writeAtomically(output, text)
}
