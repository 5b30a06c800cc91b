import type { Command } from 'commander';

export function typesCommand(_program: Command): void {}
