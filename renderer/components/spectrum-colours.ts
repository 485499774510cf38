import { strengthColour } from '../../plots/picture/colours'
import { isDark } from '../state/theme'
import { colourTable } from './Shades'

const [ON_LIGHT, ON_DARK] = [false, true].map((dark) => colourTable((level) => strengthColour(level, dark)))

export const spectrumColours = (): Uint32Array => (isDark.value ? ON_DARK : ON_LIGHT)
