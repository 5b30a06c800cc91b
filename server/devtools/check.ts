import { trustedActor } from '../access/actor.ts';
import { BackdeskError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import type { Area } from '../component/component.ts';
import { Scope } from '../container/container.ts';
import { compileOptions } from '../container/options-screen.ts';
import type { Services } from '../container/services.ts';
import type { ViewDefinition } from '../controller/controller.ts';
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

async function checkView(scope: Scope, view: ViewDefinition): Promise<void> {
  const { entity, declared } = view.model;
  if (!entity) return;
  const controller = scope.container(view.component).controller(view);
  const reader = { ...controller.container.internals.reader, clearance: fullClearance };
  for (const { query, at } of declared) {
    const complaint = complaintOf(() => planQuery(reader, entity, { ...query, id: undefined }));
    if (complaint) view.diagnostics.stop(at, complaint);
  }
  for (const piece of entity.label) {
    const complaint =
      typeof piece === 'string' ? undefined : complaintOf(() => openGate(reader, entity).field(mention(piece.path)));
    if (complaint) view.diagnostics.error(undefined, `The label of ${entity.name} gives way to its key: ${complaint}`);
  }
  if (view.diagnostics.fatal.length > 0) return;
  const screens = [
    ...view.layouts,
    ...(view.settings.toolbars.length > 0
      ? (['browse', 'edit', 'read'] as const).map((kind) => ({ kind, layout: undefined }))
      : []),
  ];
  for (const { kind, layout } of screens.filter((screen) => view.form(screen.kind, screen.layout))) {
    if (controller.container.guard.allows(view, kind, 'some')) await viewMeta(controller, new Input(kind), layout);
  }
}

/** Tries every `<orm>`, form and toolbar against the database, which fills in their diagnostics. Scaffolds need no check. */
export async function checkArea(site: Services, area: Area): Promise<void> {
  const scope = new Scope(site, area, { actor: trustedActor });
  for (const component of area.components.values()) {
    for (const view of component.views.values()) await checkView(scope, view);
    if (component.options && area.side === 'backend') await compileOptions(scope, component.name);
  }
}
