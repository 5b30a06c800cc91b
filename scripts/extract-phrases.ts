// Lists every text of the panel, for `backdesk translate`.
import { writeFileSync } from 'node:fs';
import { clientPhrases, serverPhrases } from './phrases.ts';

writeFileSync(
  new URL('../dist/phrases.json', import.meta.url),
  JSON.stringify({ ...clientPhrases(), ...serverPhrases() }),
);
