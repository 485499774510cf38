import type { ComponentChildren } from 'preact'

interface Props {
  label: string
  headings: string[]
  /** The first cell of each row names it. A short row's last cell takes up the rest. */
  rows: ComponentChildren[][]
}

export function TableHead({ headings }: { headings: string[] }) {
  return (
    <thead>
      <tr>
        {headings.map((heading) => (
          <th key={heading} scope="col">
            {heading}
          </th>
        ))}
      </tr>
    </thead>
  )
}

export function Table({ label, headings, rows }: Props) {
  return (
    <table aria-label={label}>
      <TableHead headings={headings} />
      <tbody>
        {rows.map(([first, ...cells], row) => (
          <tr key={row}>
            <th scope="row">{first}</th>
            {cells.map((cell, i) => (
              <td key={i} colSpan={i === cells.length - 1 ? headings.length - cells.length : 1}>
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}
