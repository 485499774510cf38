interface LegendEntry {
  name: string
  colour: string
  dashed?: boolean
}

export function Swatch({ colour, dashed }: Omit<LegendEntry, 'name'>) {
  return <span class="swatch" style={{ borderColor: colour, borderTopStyle: dashed ? 'dashed' : 'solid' }} />
}

export function Legend({ entries }: { entries: LegendEntry[] }) {
  return (
    <div class="legend">
      {entries.map((entry) => (
        <span key={entry.name}>
          <Swatch {...entry} />
          {entry.name}
        </span>
      ))}
    </div>
  )
}
