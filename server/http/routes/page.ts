import { existsSync } from 'node:fs';
import path from 'node:path';
import { PAGE_GLOBAL, type PageSettings } from '../../../shared/page.ts';
import { NotFoundError } from '../../common/errors.ts';
import { filesIn } from '../../common/files.ts';
import { formatDiagnostic } from '../../config/diagnostics.ts';
import { partsFolder, partsOf } from '../../parts/build-parts.ts';
import { phrasesFor } from '../../site/phrases.ts';
import type { Call, Route } from '../route.ts';
import { sendInertFile } from '../send-file.ts';

const logoOf = ({ site: { settings } }: Call) =>
  [path.resolve(settings.site, settings.logo)].find((file) => settings.logo && existsSync(file));

async function pageSettings(call: Call): Promise<PageSettings> {
  const { site, area, identity } = call;
  const { settings } = site;
  const chosenLanguage = identity.actor.user?.language ?? null;
  const ofComponents = [...area.components.values()].flatMap(({ languages }) => languages.tags);
  const { parts, watching } = await partsOf(site, area);
  const { languages, ...spoken } = phrasesFor(settings.site, chosenLanguage ?? settings.language, ({ diagnostic }) =>
    site.log.error(formatDiagnostic(diagnostic)),
  );
  return {
    ...spoken,
    chosenLanguage,
    languages: [...new Set(['en', ...languages, ...ofComponents])],
    color: settings.color,
    hasLogo: logoOf(call) !== undefined,
    parts,
    watching,
  };
}

/** What the page loads besides our own build. The sign-in page needs it too, so it is all public. */
export const pageRoutes: Route[] = [
  {
    method: 'get',
    path: '/page.js',
    rule: 'public',
    async handle(call) {
      const settings = JSON.stringify(JSON.stringify(await pageSettings(call)));
      call.response
        .type('js')
        .set('Cache-Control', 'private, no-cache')
        .send(`globalThis.${PAGE_GLOBAL} = JSON.parse(${settings});`);
    },
  },
  {
    method: 'get',
    path: '/logo',
    rule: 'public',
    handle(call) {
      const logo = logoOf(call);
      if (!logo) throw new NotFoundError('This site has no logo of its own.');
      return sendInertFile(call.response, logo, 'no-cache');
    },
  },
  {
    method: 'get',
    path: '/parts/:file',
    rule: 'public',
    handle(call) {
      const [folder, file] = [partsFolder(call.site, call.area), call.part('file')];
      if (file.endsWith('.map') || !filesIn(folder).includes(file)) throw new NotFoundError('There is no such file.');
      return sendInertFile(call.response, path.join(folder, file), 'public, max-age=31536000, immutable');
    },
  },
];
