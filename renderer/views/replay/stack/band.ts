export { searchedBand } from '../../../state/picture'
