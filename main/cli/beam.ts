import type { Command } from 'commander'

export function addBeam(_program: Command): void {}
