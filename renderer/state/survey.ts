import type { Range } from '../../plots/axis'
import { editSettings } from './workspace'

/** Tracks what lies in a box on the spectrogram. Its band is in audio frequencies; without a span it lasts throughout. */
export const trackBox = ({ band }: { band: Range; spanS?: Range }): void => editSettings({ band })
