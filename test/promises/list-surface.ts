// `npm run surface [checkout]` adds to the list. It never removes a line.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { listed, listFile, surfaceOf } from './surface.ts';

const lines = new Set<string>([...listed(), ...(await surfaceOf(path.resolve(process.argv[2] ?? '.')))]);
writeFileSync(listFile, `${[...lines].toSorted().join('\n')}\n`);
