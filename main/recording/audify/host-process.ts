import { hostAudify } from './host'

hostAudify()
