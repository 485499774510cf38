import type { Note } from '../engine/core/diagnostics'
import type { Table } from './table'

export const NOTES: Table<Note> = {}
