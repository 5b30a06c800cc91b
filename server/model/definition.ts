import type { UserAccount } from '../../shared/accounts.ts';
import type { SourcePosition } from '../../shared/diagnostics.ts';
import type { JsonObject } from '../../shared/values.ts';
import type { Actor } from '../access/actor.ts';
import type { Directory } from '../access/directory.ts';
import type { Side } from '../config/fof-settings.ts';
import type { Change } from '../history/change.ts';
import type { Journal, Outcome } from '../history/journal.ts';
import type { Entity } from '../orm/entity.ts';
import type { Query } from '../orm/query.ts';
import type { Reader } from '../orm/reader.ts';
import type { BuiltInBehaviour } from './behaviour.ts';
import type { DataModel, RecordOf } from './data-model.ts';
import type { Listener } from './events.ts';
import type { Model } from './model.ts';
import type { RememberedState } from './remembered-state.ts';

export interface ModelOptions {
  /** The prefix under which its state is remembered. */
  hash?: string;
  /** Keeps its state apart for this view. */
  hashView?: string;
  ignoreRequest: boolean;
  /** Its state comes from `populateState()`, not from the request. */
  usePopulate: boolean;
  autoChecks: boolean;
  fieldsSkipChecks: string[];
  fillable: string[];
  guarded: string[];
  softDelete: boolean;
  archivedValue: number;
  lockMinutes: number;
  /** A NOT NULL column that is left out or cleared gets its type's empty value, as under Joomla's lax MySQL. */
  lax: boolean;
}

/** An `<orm>` of fof.xml. */
export interface DeclaredQuery {
  context?: string;
  /** A rule text; whoever meets it is exempt. */
  unless?: string;
  query: Query;
  at?: SourcePosition;
}

/** `read` and `write` are rule texts; the lists hold the names of groups. */
export interface ColumnRule {
  read?: string;
  write?: string;
  hiddenFrom: string[];
  readOnlyFor: string[];
  at?: SourcePosition;
}

/** A guard has lost its column, so its groups, or else all but super users, are kept from the whole table. */
export interface Closure {
  groups?: string[];
  writesOnly: boolean;
}

/** What the XML says of groups, which it knows by name. */
export interface GroupRules {
  /** The filters may hold `{user.x}`. */
  limits: { groups: string[]; filters: Record<string, unknown>; at?: SourcePosition }[];
  /** One that is general is for the whole component. */
  rights: { groups: string[]; action: string; allow: boolean; isGeneral: boolean; at?: SourcePosition }[];
  closures: Closure[];
}

export const NO_GROUP_RULES: GroupRules = { limits: [], rights: [], closures: [] };

export interface ModelDefinition {
  component: string;
  name: string;
  entity: Entity | undefined;
  /** Its factory has a class for it. One that has none can still be reached through relations. */
  isAvailable: boolean;
  options: ModelOptions;
  behaviours: BuiltInBehaviour[];
  declared: DeclaredQuery[];
  columnRules: Map<string, ColumnRule>;
  groupRules: GroupRules;
  /** A blank instance takes no field values from its state. */
  create(container: ModelContainer, options?: Partial<ModelOptions>, isBlank?: boolean): Model;
}

/** What a model sees of its component's container. One serves one request, or one caller of the library. */
export interface ModelContainer {
  readonly name: string;
  readonly side: Side;
  readonly user: UserAccount | undefined;
  /** The request's parameters. Models read them only through their state. */
  readonly input: Readonly<Record<string, unknown>>;
  /** The component's options: the defaults of config.xml under what its Options screen has saved. */
  readonly params: JsonObject;
  /** The language tag of this request. */
  readonly language: string;

  /** A new instance each time. `Name@com_other` is a model of another component. */
  model<Kind extends Model = RecordOf<DataModel>>(name: string, options?: Partial<ModelOptions>): Kind;
  /** The same container with no user's rules applied, for code that must see every row. */
  unrestricted(): ModelContainer;
  /** Runs work as one change: one transaction, one entry in history, one undo. */
  change<T>(task: string, work: (change: Change) => Promise<T>, view?: string): Promise<Outcome<T>>;

  /** Not for a site's own code: these may change between releases. */
  readonly internals: {
    actor: Actor;
    reader: Reader;
    journal: Journal;
    directory: Directory;
    remembered: RememberedState;
    plugins: readonly Listener[];
    /** The state that the page being served supplies. */
    pageParameters: JsonObject;
    filtersByLanguage: boolean;
    modelOf: (entity: Entity) => RecordOf<DataModel>;
    meets: (rule: string, entity: Entity) => boolean;
    /** Refuses a change of a record's rules that the actor may not make. */
    setRecordRules(entity: Entity, id: string, rules: unknown): Promise<() => Promise<void>>;
  };
}
