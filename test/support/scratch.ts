import { existsSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';

const IN_MEMORY = '/dev/shm';
const hasRoom = ({ bavail, bsize }) => bavail * bsize > 2 ** 30;

/** Where throwaway files go: in memory if there is room, so that no commit waits for a disk. */
export const scratchRoot = existsSync(IN_MEMORY) && hasRoom(statfsSync(IN_MEMORY)) ? IN_MEMORY : tmpdir();
