import type { Command } from 'commander'

export function addStation(_program: Command): void {}
