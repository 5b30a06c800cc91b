// Every change of the design: it is made on a copy, tried on a whole site, and only then stored.
import type { DesignReply } from '../../shared/design.ts';
import type { Actor } from '../access/actor.ts';
import { ConflictError, SetupError, ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { isDesigned, keyOfPiece } from '../config/design-layer.ts';
import { formatDiagnostic } from '../config/diagnostics.ts';
import { Scope } from '../container/container.ts';
import { editAccess, groupIn } from './access.ts';
import { editComputed } from './computed.ts';
import { editDashboard } from './dashboards.ts';
import { Draft } from './draft.ts';
import { effectsOf } from './effects.ts';
import { editField } from './fields.ts';
import { withFilesChanged } from './files.ts';
import { editGrid } from './grids.ts';
import { undoRevision } from './history.ts';
import { editLayout } from './layouts.ts';
import { editLink, editUnlink } from './links.ts';
import { editRepoint, lostSettingsOf } from './lost.ts';
import { editNavigation } from './navigation.ts';
import { overridesOf, pulledFiles } from './pulling.ts';
import { addRevision, readRevisions, type FileChange } from './store.ts';
import { editTable } from './tables.ts';
import { addressIn, subjectAt, type DesignedSite, type Subject, type Workshop } from './workshop.ts';

/** Changes the draft, and says in a sentence what it did. */
type Editor = (draft: Draft, scope: Scope, edit: Input) => string | Promise<string>;

const ofSubject =
  (editor: (draft: Draft, subject: Subject, edit: Input) => string | Promise<string>): Editor =>
  (draft, scope, edit) =>
    editor(draft, subjectAt(scope, addressIn(edit)), edit);

const editors = {
  field: ofSubject(editField),
  computed: ofSubject(editComputed),
  table: ofSubject(editTable),
  grid: ofSubject(editGrid),
  layout: ofSubject(editLayout),
  link: editLink,
  unlink: editUnlink,
  navigation: editNavigation,
  access: editAccess,
  dashboard: editDashboard,
  repoint: editRepoint,
};
const kinds = [
  'field',
  'computed',
  'table',
  'grid',
  'layout',
  'link',
  'unlink',
  'navigation',
  'access',
  'dashboard',
  'repoint',
  'undo',
] as const;

const ATTEMPTS = 5;

async function assertNobodyWasFirst({ system, design }: DesignedSite, seen: number, touched: string[]): Promise<void> {
  const since = await readRevisions(system, seen + 1, design.revision);
  const rival = since.find((revision) => revision.touched.some((key) => touched.includes(key)));
  if (rival ?? since.length < design.revision - seen)
    throw new ConflictError(
      `${rival?.username ?? 'Someone else'} has changed this since you opened it. Reload it, and make your change again.`,
    );
}

/** `isMending`: what is put back or re-pointed may bring along complaints that it had before. */
function assertNoNewProblems(present: DesignedSite, { diagnostics }: DesignedSite, isMending: boolean): void {
  const known = new Set(present.diagnostics.all.map(({ message }) => message));
  const complaints = isMending
    ? []
    : diagnostics.all.filter((each) => !known.has(each.message) && (isDesigned(each) || each.severity === 'error'));
  const problems = [...diagnostics.fatal.map(formatDiagnostic), ...complaints.map(({ message }) => message)];
  if (problems.length > 0) throw new ValidationError([...new Set(problems)].slice(0, 3).join(' '));
}

interface Outcome {
  summary: string;
  draft: Draft;
  files: FileChange[];
  touched: string[];
}

/** With files, these are written first, so that no server finds the layer emptied before they are there. */
function store(
  workshop: Workshop,
  site: DesignedSite,
  actor: Actor,
  { summary, draft, files, touched }: Outcome,
): Promise<boolean> {
  const { pieces } = draft;
  return withFilesChanged(overridesOf(site), files, async () => {
    if (files.length > 0) assertNoNewProblems(site, await workshop.tryOut({ ...site.design, pieces }), true);
    return addRevision(site.system, actor, site.design.revision, {
      summary,
      pieces,
      changes: { pieces: draft.changes(), files, touched },
    });
  });
}

function emptied({ design }: DesignedSite): Draft {
  const draft = new Draft(design);
  for (const piece of design.pieces) draft.set(piece, undefined);
  return draft;
}

/** Nothing where another revision came in between. */
async function attempt(workshop: Workshop, actor: Actor, request: Input): Promise<DesignReply | undefined> {
  const site = await workshop.latest();
  const [edit, draft, { revision }] = [request.at('edit'), new Draft(site.design), site.design];
  const scope = new Scope(site, site.backend, {
    actor: actor.user ? await site.directory.actorFor(actor.user) : actor,
  });
  const kind = edit.at('kind').oneOf(kinds);
  const { summary, files } =
    kind === 'undo'
      ? await undoRevision(site, workshop, draft, edit.at('of').wholeNumber())
      : { summary: await editors[kind](draft, scope, edit), files: [] };
  const touched = draft.changes().map(keyOfPiece);
  const isDryRun = request.at('dryRun').given && request.at('dryRun').boolean();
  if (touched.length + files.length === 0) return { revision, isChange: false, ...(isDryRun && { effects: [] }) };
  if (kind !== 'undo') await assertNobodyWasFirst(site, request.at('revision').wholeNumber(), touched);

  const tried = await workshop.tryOut({ revision, pieces: draft.pieces });
  assertNoNewProblems(site, tried, kind === 'undo' || kind === 'repoint');
  if (isDryRun) {
    const group = kind === 'access' && groupIn(scope.visit.actor.permissions.rulebook, edit.at('group'));
    return {
      revision,
      isChange: true,
      effects: group ? await effectsOf([site, tried], group, edit.at('tables').list().map(addressIn)) : [],
    };
  }
  const isPulled = workshop.writesFiles && kind !== 'undo' && lostSettingsOf(tried.backend, draft.pieces).length === 0;
  const outcome = isPulled
    ? { summary, draft: emptied(site), files: pulledFiles(tried), touched }
    : { summary, draft, files, touched };
  if (!(await store(workshop, site, actor, outcome))) return undefined;
  await workshop.latest();
  return { revision: revision + 1, isChange: true };
}

/** Saves of one server take turns, since two must not edit the same file at once. */
const turns = new WeakMap<Workshop, Promise<unknown>>();

/** `revision` is the one that the designer saw. Others may have saved since, as long as they changed something else. */
export function saveDesign(workshop: Workshop, actor: Actor, request: Input): Promise<DesignReply> {
  request.allowing(['revision', 'edit', 'dryRun']);
  async function save(): Promise<DesignReply> {
    for (let count = 0; count < ATTEMPTS; count += 1) {
      const reply = await attempt(workshop, actor, request);
      if (reply) return reply;
    }
    throw new ConflictError('Another change is taking long. Try again.', 'busy');
  }
  const saved = (turns.get(workshop) ?? Promise.resolve()).then(save, save);
  turns.set(workshop, saved);
  return saved;
}

/** Moves the layer into the files, and gives those that it changed. With `keeps`, the layer stays as well. */
export async function pullDesign(workshop: Workshop, actor: Actor, keeps: boolean): Promise<FileChange[]> {
  const site = await workshop.latest();
  if (site.design.pieces.length === 0) return [];
  const [files, draft] = [pulledFiles(site), keeps ? new Draft(site.design) : emptied(site)];
  if (await store(workshop, site, actor, { summary: 'Pulled the design into the files.', draft, files, touched: [] }))
    return files;
  throw new SetupError('The design was changed meanwhile, so nothing was pulled. Try again.');
}
