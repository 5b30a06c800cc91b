import { childrenOf } from '../config/xml.ts';
import { tileTypes, tileWidths } from '../../shared/dashboards.ts';
import { isRecord } from '../../shared/values.ts';
import { trustedActor } from '../access/actor.ts';
import { isAttributeName } from '../access/attributes.ts';
import { BackdeskError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import type { Area, Component } from '../component/component.ts';
import { reportBroken } from '../component/guards.ts';
import { Scope } from '../container/container.ts';
import { tileIn } from '../container/dashboards.ts';
import { compileOptions } from '../container/options-screen.ts';
import type { Services } from '../container/services.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import { limitCondition, userFieldsOf } from '../model/row-limits.ts';
import { Gate } from '../orm/gate.ts';
import { formatPath } from '../orm/paths.ts';
import { openGate, planQuery } from '../orm/plan.ts';
import { mention } from '../orm/query.ts';
import { fullClearance } from '../orm/reader.ts';
import { viewMeta } from '../screens/view-meta.ts';

function complaintOf(work: () => unknown): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof BackdeskError) return error.message;
    throw error;
  }
}

/** Any one of these may be what a user's attribute holds. */
const SAMPLE_VALUES = ['1', '2031-03-01', '00000000-0000-0000-0000-000000000000', '09:30', 'today'];

function complaintAboutLimit(gate: Gate, filters: Record<string, unknown>): string | undefined {
  const odd = userFieldsOf(filters).find((name) => !isAttributeName(name));
  if (odd !== undefined) return `{user.${odd}} names no attribute.`;
  const misspelt = /\{(?!user\.)\s*user[^{}"]*\}/i.exec(JSON.stringify(Object.values(filters)))?.[0];
  if (misspelt) return `Write ${misspelt} as {user.region} is written.`;
  const choices = [...gate.root.entity.columns.values()].flatMap(({ type }) => type.choices?.[0] ?? []);
  const complaints = Object.entries(filters).map(([name, options]) => {
    const inner = isRecord(options) && isRecord(options.filter) ? options.filter : undefined;
    if (inner && Object.keys(inner).length > 0) return complaintAboutLimit(gate, inner);
    const tried = [...SAMPLE_VALUES, ...choices].map((value) =>
      complaintOf(() => limitCondition(gate.open(gate.root.entity), { [name]: options }, () => value)),
    );
    return tried.includes(undefined) ? undefined : tried[0];
  });
  return complaints.find(Boolean);
}

async function checkView(scope: Scope, view: ViewDefinition): Promise<void> {
  const { entity, declared } = view.model;
  if (!entity) return;
  const controller = scope.container(view.component).controller(view);
  const reader = { ...controller.container.internals.reader, clearance: fullClearance };
  for (const { query, at } of declared) {
    const complaint = complaintOf(() => planQuery(reader, entity, { ...query, id: undefined }));
    if (complaint) view.diagnostics.stop(at, complaint);
  }
  for (const { filters, at } of view.model.groupRules.limits) {
    const complaint = complaintAboutLimit(openGate(reader, entity), filters);
    if (complaint) reportBroken(view.diagnostics, at, complaint);
  }
  for (const [name, { at }] of entity.computed) {
    const complaint = complaintOf(() => openGate(reader, entity).field(mention(formatPath(name))));
    if (complaint) view.diagnostics.error(at, `The computed field ${name} is left out: ${complaint}`);
  }
  for (const piece of entity.label) {
    const complaint =
      typeof piece === 'string' ? undefined : complaintOf(() => openGate(reader, entity).field(mention(piece.path)));
    if (complaint) view.diagnostics.error(undefined, `The label of ${entity.name} gives way to its key: ${complaint}`);
  }
  if (view.diagnostics.fatal.length > 0) return;
  const screens = [
    ...view.layouts,
    ...(view.settings.toolbars.length > 0 || [...entity.meanings.values()].some(({ field }) => field)
      ? (['browse', 'edit', 'read'] as const).map((kind) => ({ kind, layout: undefined }))
      : []),
  ];
  for (const { kind, layout } of screens.filter((screen) => view.form(screen.kind, screen.layout))) {
    if (controller.container.guard.allows(view, kind, 'some')) await viewMeta(controller, new Input(kind), layout);
  }
}

function checkDashboards({ components, side }: Area, { name, xml, diagnostics }: Component): void {
  const tiles = side === 'backend' ? [...xml.all.dashboards.values()].flatMap((each) => childrenOf(each, 'tile')) : [];
  for (const tile of tiles) {
    const { component, view } = tileIn(name, tile);
    const { type = '', width = 'half' } = tile.attributes;
    if (!components.get(component)?.views.find(view))
      diagnostics.warn(tile.at, `There is no view "${view}", so this tile is left out.`);
    if (!tileTypes.some((each) => each === type))
      diagnostics.warn(tile.at, `A tile's type is one of ${tileTypes.join(', ')}.`);
    if (!tileWidths.some((each) => each === width))
      diagnostics.warn(tile.at, `A tile's width is one of ${tileWidths.join(', ')}.`);
  }
}

/** Tries every `<orm>`, form and toolbar against the database, which fills in their diagnostics. Scaffolds need no check. */
export async function checkArea(site: Services, area: Area): Promise<void> {
  const scope = new Scope(site, area, { actor: trustedActor });
  for (const component of area.components.values()) {
    for (const view of component.views.values()) await checkView(scope, view);
    checkDashboards(area, component);
    if (component.options && area.side === 'backend') await compileOptions(scope, component.name);
  }
}
