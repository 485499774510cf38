// Runs for each test file, whereas the other modules here are loaded once for many.
import { afterAll } from 'vitest'
import { removeFolders } from './files'

afterAll(removeFolders)
