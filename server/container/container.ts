import { Temporal } from 'temporal-polyfill';
import type { RuleChange, UserAccount } from '../../shared/accounts.ts';
import type { JsonObject } from '../../shared/values.ts';
import { trustedActor, type Actor } from '../access/actor.ts';
import { assertValidChanges, setRules } from '../access/rules.ts';
import { NotFoundError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import { remembered } from '../common/lists.ts';
import { quoted, suggest } from '../common/naming.ts';
import type { Area, Component } from '../component/component.ts';
import type { Side } from '../config/fof-settings.ts';
import { UserClearance } from '../controller/clearance.ts';
import type { Controller, ControllerContainer, ViewDefinition } from '../controller/controller.ts';
import { Guard } from '../controller/guard.ts';
import type { Table } from '../database/schema.ts';
import type { FormTypes, SiteFacts } from '../forms/form-context.ts';
import type { Wording } from '../forms/wording.ts';
import { assertMayCascade, rowLimitsFor } from '../controller/cascade-rules.ts';
import type { Change, Vet, Bounds } from '../history/change.ts';
import type { Outcome, Watch } from '../history/journal.ts';
import { DataModel, type RecordOf } from '../model/data-model.ts';
import type { ModelContainer, ModelOptions } from '../model/definition.ts';
import { hearing } from '../model/events.ts';
import type { Model } from '../model/model.ts';
import { RememberedState } from '../model/remembered-state.ts';
import type { Entity } from '../orm/entity.ts';
import { tuning } from '../orm/paging/tuning.ts';
import type { Reader } from '../orm/reader.ts';
import type { Services } from './services.ts';

export interface Visit {
  actor: Actor;
  input?: Record<string, unknown>;
  /** The view being served. It answers for its model's rows, where the model has several views. */
  view?: ViewDefinition;
  watch?: Watch;
}

/** What the containers of one request share. Nothing in it outlives the request. */
export class Scope {
  readonly site: Services;
  readonly area: Area;
  readonly visit: Visit;
  readonly guard: Guard;
  readonly remembered: RememberedState;
  readonly #containers = new Map<string, Container>();
  #reader: Reader | undefined;

  constructor(site: Services, area: Area, visit: Visit) {
    this.site = site;
    this.area = area;
    this.visit = visit;
    const { actor } = visit;
    this.remembered = new RememberedState(site.system, actor.user?.id);
    this.guard = new Guard({
      actor,
      side: area.side,
      readOnly: site.settings.readOnly ? 'This site is read-only.' : undefined,
      callRule: (view, method, target) => {
        const row = typeof target === 'object' ? target.row : undefined;
        const columns = [...(view.model.entity?.columns.values() ?? [])].filter(({ name }) => row?.has(name));
        const record =
          row &&
          Object.fromEntries(
            columns.map(({ name, type }) => [name, site.database.dialect.decode(type, row.get(name) ?? null)]),
          );
        return hearing(this.container(view.component).controller(view.name), method, [record])[0]?.();
      },
    });
  }

  container(name: string): Container {
    const component = this.area.components.get(name);
    if (!component) throw new NotFoundError(`There is no component ${quoted(name)}.`);
    return remembered(this.#containers, name, () => new Container(this, component));
  }

  readerFor(container: Container): Reader {
    const { site, visit } = this;
    const { actor } = visit;
    const unlimited = { pageRows: Infinity, replyRows: Infinity, taskRows: Infinity };
    return (this.#reader ??= {
      database: site.database,
      limits: { ...site.settings.limits, ...(actor.trusted && unlimited) },
      tuning,
      clearance: new UserClearance(container),
      viewer: {
        id: actor.user?.id,
        viewLevels: actor.permissions.viewLevels,
        holds: (action, { component, name }) => actor.permissions.allows(action, { component, view: name }),
      },
      filterTypes: site.filterTypes,
      now: () => Temporal.Instant.fromEpochMilliseconds(site.settings.clock().getTime()),
      timezone: actor.user?.timezone ?? site.settings.timezone,
      entitiesOfTable: (name) => this.area.entities.get(name.toLowerCase()) ?? [],
      complete: (entity, query) =>
        container.viewOf(entity) ? container.internals.modelOf(entity).savestate(false).$complete(query) : query,
    });
  }
}

/** One component, for one request or one caller of the library: its models and controllers, and who is asking. */
export class Container implements ControllerContainer {
  readonly name: string;
  readonly side: Side;
  readonly user: UserAccount | undefined;
  readonly input: Readonly<Record<string, unknown>>;
  readonly language: string;
  readonly guard: Guard;
  readonly wording: Wording;
  readonly formTypes: FormTypes;
  readonly internals: ModelContainer['internals'];
  readonly #scope: Scope;
  readonly #component: Component;
  #bounds: Bounds | undefined;

  constructor(scope: Scope, component: Component) {
    const { site, visit } = scope;
    this.#scope = scope;
    this.#component = component;
    this.name = component.name;
    this.side = scope.area.side;
    this.user = visit.actor.user;
    this.input = visit.input ?? {};
    this.language = this.user?.language ?? site.settings.language;
    this.guard = scope.guard;
    this.wording = component.languages.wording(this.language);
    this.formTypes = component.formTypes;
    const pageOptions = [...(visit.view?.settings.options ?? [])].filter(([name]) => name.startsWith('state.'));
    this.internals = {
      actor: visit.actor,
      reader: scope.readerFor(this),
      journal: site.journal,
      directory: site.directory,
      remembered: scope.remembered,
      plugins: site.plugins,
      pageParameters: Object.fromEntries(pageOptions.map(([name, { text }]) => [name.slice('state.'.length), text])),
      filtersByLanguage: component.filtersByLanguage,
      modelOf: (entity) => this.#modelOf(entity),
      meets: (rule, entity) => {
        const view = this.viewOf(entity);
        return view !== undefined && this.guard.meets(view, rule);
      },
      setRecordRules: (entity, id, rules) => this.#prepareRules(entity, id, rules),
    };
  }

  get params(): JsonObject {
    return { ...this.#component.options?.defaults, ...this.#scope.site.options.of(this.name) };
  }

  get maySetOptions(): boolean {
    const { permissions } = this.internals.actor;
    return (
      this.side === 'backend' &&
      ['core.admin', 'core.options'].some((action) => permissions.allows(action, { component: this.name }))
    );
  }

  get hasOptions(): boolean {
    return this.#component.options !== undefined && this.maySetOptions;
  }

  get siteFacts(): SiteFacts {
    const { site, area } = this.#scope;
    const components = [...area.components.values()];
    return {
      prefix: site.settings.prefix,
      components: components.map(({ name }) => name),
      languages: [
        ...new Set([
          site.settings.language,
          ...site.settings.languages,
          ...components.flatMap(({ languages }) => languages.tags),
        ]),
      ],
      mediaIn: (folder) => site.media.filesIn(folder),
      findView(component, name) {
        const view = area.components.get(component)?.views.find(name);
        return view?.served && view.model.entity
          ? { component, view: view.name, key: view.model.entity.key.map((column) => column.name) }
          : undefined;
      },
    };
  }

  model<Kind extends Model = RecordOf<DataModel>>(name: string, options?: Partial<ModelOptions>): Kind;
  model(name: string, options?: Partial<ModelOptions>): Model {
    const [own = name, component = this.name] = name.split(/@(?=com_)/);
    if (component !== this.name) return this.#scope.container(component).model(own, options);
    const { models } = this.#component;
    const definition = models.find(own);
    if (definition?.isAvailable) return definition.create(this, options);
    const reason = definition
      ? ` Its factory needs the class Model/${definition.name}.ts.`
      : suggest(own, models.names());
    throw new NotFoundError(`${this.name} has no model ${quoted(own)}.${reason}`);
  }

  controller(view: string | ViewDefinition): Controller {
    const definition = typeof view === 'string' ? this.#component.views.find(view) : view;
    if (!definition) throw new NotFoundError(`${this.name} has no view ${quoted(view)}.`);
    return new definition.controller(this.#scope.container(definition.component), definition);
  }

  /** The same component as a user sees it, with their rules and their remembered state. */
  async forUser(user: string | number, input?: Record<string, unknown>): Promise<Container> {
    const { site, area } = this.#scope;
    const actor = await site.directory.actorFor(await site.directory.get(user));
    // Only now, since finding the actor loads a newer design.
    const scope = new Scope(site, area.side === 'backend' ? site.backend : area, { actor, input });
    await Promise.all([scope.remembered.load(), site.options.refresh()]);
    return scope.container(this.name);
  }

  /** Writes back what the user's models have remembered. A request does this by itself. */
  saveState(): Promise<void> {
    return this.#scope.remembered.save();
  }

  unrestricted(): Container {
    const { site, area, visit } = this.#scope;
    const actor = { ...trustedActor, user: this.user, readOnly: visit.actor.readOnly };
    return new Scope(site, area, { actor, input: visit.input }).container(this.name);
  }

  change<T>(task: string, work: (change: Change) => Promise<T>, view = ''): Promise<Outcome<T>> {
    const { journal, actor } = this.internals;
    const vet: Vet = (cascade) => assertMayCascade(this, cascade);
    return journal.run(
      {
        actor,
        component: this.name,
        view,
        task,
        vet,
        bounds: (this.#bounds ??= rowLimitsFor(this)),
        watch: this.#scope.visit.watch,
      },
      work,
    );
  }

  viewOf(entity: Entity): ViewDefinition | undefined {
    const { visit, area } = this.#scope;
    return visit.view?.model.entity === entity ? visit.view : area.views.get(entity);
  }

  findEntity(model: string): Entity | undefined {
    const [, component = this.name, name = model] = /^(com_[\w-]+)\.(.+)$/s.exec(model) ?? [];
    return this.#scope.area.components.get(component)?.models.find(name)?.entity;
  }

  entityOfTable(table: Table): Entity | undefined {
    return this.#scope.area.entityOfTable(table, this.name);
  }

  #modelOf(entity: Entity): RecordOf<DataModel>;
  #modelOf(entity: Entity): DataModel {
    const model = this.viewOf(entity)?.model.create(this.#scope.container(entity.component), undefined, true);
    if (model instanceof DataModel) return model;
    throw new NotFoundError(`No model serves the table ${entity.table.name}.`);
  }

  /** Checks a `rules` map now, and gives the work that stores it in place of the record's present rules. */
  async #prepareRules({ component, name }: Entity, record: string, rules: unknown): Promise<() => Promise<void>> {
    const { actor, directory } = this.internals;
    const asset = { component, view: name, record };
    const rulebook = await directory.rulebook();
    const cleared = rulebook
      .rulesAt(asset)
      .map(({ group, action }): RuleChange => ({ group, action, setting: 'inherit' }));
    const given = new Input(rules, 'rules').entries().flatMap(([action, groups]) =>
      groups.entries().map(([group, value]): RuleChange => ({
        group: Number(group),
        action,
        setting: value.wholeNumber() === 0 ? 'deny' : 'allow',
      })),
    );
    assertValidChanges(rulebook, actor, asset, [...cleared, ...given]);
    return () => setRules(directory.system, actor, asset, [...cleared, ...given]);
  }
}
