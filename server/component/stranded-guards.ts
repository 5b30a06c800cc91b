// A site's first component takes the place of com_db, and serves the same tables without what guarded them there.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { filesIn } from '../common/files.ts';
import { designedSettings, type DesignLayer } from '../config/design-layer.ts';
import { descendantsOf, isOn, readXmlFile, type XmlElement, type XmlLimits } from '../config/xml.ts';
import { IMPLICIT_COMPONENT } from './folders.ts';

function isGuard({ name, attributes }: XmlElement): boolean {
  const { read, write, hiddenFrom, readOnlyFor, secret, deny } = attributes;
  if (name === 'column') return [read, write, hiddenFrom, readOnlyFor].some(Boolean) || isOn(secret);
  return name === 'rights' ? Boolean(deny) : ['rows', 'orm', 'acl', 'behaviors'].includes(name);
}

/** Why com_db may not be replaced; nothing where it has no guards. */
export function strandedGuards(site: string, design: DesignLayer, limits: XmlLimits): string | undefined {
  const inside = (...names: string[]) => path.join('overrides', IMPLICIT_COMPONENT, ...names);
  const hasGuards = (root: XmlElement) => descendantsOf(root).some(isGuard);
  const settings = ['fof.xml', 'fof.user.xml']
    .map((name) => inside(name))
    .filter((file) => existsSync(path.join(site, file)) && hasGuards(readXmlFile(path.join(site, file), limits)));
  const classes = ['Model', 'Controller', 'Dispatcher'].flatMap((kind) =>
    filesIn(path.join(site, inside(kind))).map((name) => inside(kind, name)),
  );
  const isDesigned = hasGuards(designedSettings(design, IMPLICIT_COMPONENT));
  const places = [...settings, ...classes, ...(isDesigned ? ['the design layer'] : [])];
  if (places.length === 0) return undefined;
  const pull = isDesigned ? 'With no component in the site, run "backdesk design pull". ' : '';
  return `A component takes the place of ${IMPLICIT_COMPONENT}, whose rules would then guard nothing: ${places.join(', ')}. ${pull}Move ${inside()} away, and carry its rules over to the component before you serve it.`;
}
