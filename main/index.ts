import { app } from 'electron'
import { startApp } from './desktop/app'
import { hostAudify } from './recording/audify/host'
import { REQUEST_VARIABLE } from './recording/audify/protocol'

if (process.env[REQUEST_VARIABLE]) {
  app.dock?.hide()
  hostAudify()
} else startApp()
