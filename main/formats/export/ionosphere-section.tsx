import { FitCharts } from '../../../plots/ionosphere/FitCharts'
import { RayDrawing } from '../../../plots/ionosphere/RayDrawing'
import type { ContentOutcome } from '../../engine/track/ionosphere/result'
import {
  contentAssumptions,
  contentFacts,
  contentMeaning,
  contentText,
  wordContentRefusal,
  wordContentWarning,
} from '../../wording/ionosphere'

const [WIDTH, FIT_HEIGHT, RAY_HEIGHT] = [550, 320, 230]

/** The report's part on the electron content. */
export function IonosphereSection({ outcome, startMs }: { outcome: ContentOutcome; startMs: number }) {
  const { content, refusal } = outcome
  if (refusal) {
    return (
      <section>
        <h2>Ionosphere</h2>
        <p>{wordContentRefusal(refusal)}</p>
      </section>
    )
  }
  const rows = [
    ['Electron content', `${contentText(content)}, ${contentMeaning(content)}`],
    ...content.warnings.map((warning) => ['Warning', wordContentWarning(warning)]),
    ...contentFacts(content),
    ...contentAssumptions(content).map((text) => ['Assumed', text]),
  ]
  const shared = { content, startMs, width: WIDTH }
  const [width, height] = [2 * WIDTH, FIT_HEIGHT + RAY_HEIGHT]
  return (
    <section>
      <h2>Ionosphere</h2>
      <div class="figure">
        <svg width={width} height={height} viewBox={`0 0 ${width} ${height}`} role="img" aria-label="The fitted layer">
          <FitCharts {...shared} height={FIT_HEIGHT} quantity="lift" />
          <g transform={`translate(${WIDTH},0)`}>
            <FitCharts {...shared} height={FIT_HEIGHT} quantity="doppler" />
          </g>
          <g transform={`translate(0,${FIT_HEIGHT})`}>
            <FitCharts {...shared} height={RAY_HEIGHT} quantity="sideways" />
          </g>
          <g transform={`translate(${WIDTH},${FIT_HEIGHT})`}>
            <RayDrawing content={content} width={WIDTH} height={RAY_HEIGHT} />
          </g>
        </svg>
      </div>
      <p>Dots are measured, and lines fitted. Beside each bent ray, the straight line is dashed.</p>
      <table>
        {rows.map(([name, text]) => (
          <tr key={text}>
            <th style="white-space:nowrap">{name}</th>
            <td>{text}</td>
          </tr>
        ))}
      </table>
    </section>
  )
}
