// Checks a description against the types that `backdesk types` writes, and works out its rows. Nothing here runs.
import type { Item } from '../../shared/replies.ts';
import type { Json, RecordReference } from '../../shared/values.ts';

/** By `com_x/view`: its `columns` with their values, and the views that its to-`one` and to-`many` relations lead to. */
export interface Views {}

/** Every name that `getData` takes, with the key of its view. */
export interface ViewNames {}

export type ViewAddress = [keyof ViewNames] extends [never] ? string : keyof ViewNames;

type At<Holder, Key> = Holder extends unknown ? (Key extends keyof Holder ? Holder[Key] : never) : never;
type Part<View, Kind extends string> = At<At<Views, View>, Kind>;
type Has<Holder, Key extends string> = Holder extends Record<Key, infer Value> ? Value : never;
type Or<First, Otherwise> = [First] extends [never] ? Otherwise : First;
type Keys<Holder> = Holder extends readonly (infer Each)[]
  ? Keys<Each>
  : Holder extends object
    ? keyof Holder & string
    : never;
type Flat<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

type Space = ' ' | '\n' | '\t';
type Trim<Text> = Text extends `${Space}${infer Rest}` | `${infer Rest}${Space}` ? Trim<Rest> : Text;
type Unquoted<Step> = Step extends `"${infer Name}"` ? Name : Step;
type Split<Text, Done = never> = Text extends `${infer First},${infer Rest}`
  ? Split<Rest, Done | Trim<First>>
  : Exclude<Done | Trim<Text>, ''>;
type Steps<Path> = Path extends `"${infer Name}".${infer Rest}`
  ? [Name, Rest]
  : Path extends `${infer Name}.${infer Rest}`
    ? [Name, Rest]
    : undefined;

interface OwnPaths {
  $id: string | null;
  $label: string;
  $ref: RecordReference;
}

type OwnValue<View, Path> = Path extends keyof OwnPaths
  ? OwnPaths[Path]
  : Or<
      At<Part<View, 'columns'> & Part<View, 'aliases'>, Unquoted<Path>>,
      Unquoted<Path> extends keyof Part<View, 'one'> ? RecordReference | null : never
    >;

/** `never` where the view has no such path. */
type ValueAt<View, Path> = [View] extends [never]
  ? never
  : Or<
      OwnValue<View, Path>,
      Steps<Path> extends [infer Step, infer Rest] ? OrNull<ValueAt<At<Part<View, 'one'>, Step>, Rest>> : never
    >;
type OrNull<Value> = [Value] extends [never] ? never : Value | null;

/** The view at the end of a path of relations. */
type Target<View, Path> = [View] extends [never]
  ? never
  : Or<
      At<Part<View, 'one'> & Part<View, 'many'>, Unquoted<Path>>,
      Steps<Path> extends [infer Step, infer Rest] ? Target<At<Part<View, 'one'>, Step>, Rest> : never
    >;

/** Each selected path with the key that it comes back under. */
type Terms<Select> = Select extends string
  ? Split<Select> extends infer Path
    ? Path extends unknown
      ? [Path, Path]
      : never
    : never
  : Select extends readonly (infer Each)[]
    ? Terms<Each>
    : { [Path in keyof Select]: [Path, Select[Path]] }[keyof Select];

type Joined<Text> = Text extends `${string}{${infer Path}}${infer Rest}` ? Trim<Path> | Joined<Rest> : never;

/** Text that is only known at run time cannot be checked, and passes. */
type Missing<Path, Meaning> = string extends Path ? never : [Meaning] extends [never] ? Path : never;
type Unknown<View, Path> = Path extends string ? Missing<Path, ValueAt<View, Path>> : never;
type UnknownRelation<View, Path> = Path extends string ? Missing<Path, Target<View, Path>> : never;
type UnknownSelected<View, Path> = Path extends '*' ? never : Unknown<View, Or<Joined<Path>, Path>>;

type PathOption<Filter, Option extends string, Name> = Option extends keyof Filter ? Filter[Option] : Name;
type InFilter<View, Name, Filter, Aliases> = Filter extends { type: 'group' }
  ? InFilters<View, Has<Filter, 'filter'>, Aliases>
  : Filter extends { type: 'pivot' }
    ? | UnknownRelation<View, PathOption<Filter, 'relation', Name>>
      | InTarget<Target<View, PathOption<Filter, 'relation', Name>>, { select: Has<Filter, 'namespace'> }>
    : Or<Has<Filter, 'type'>, 'string'> extends 'string' | 'range' | 'period' | 'multi' | 'compare'
      ? Unknown<View, Exclude<PathOption<Filter, 'namespace', Name>, Aliases>>
      : never;
type InFilters<View, Filters, Aliases> = {
  [Name in Keys<Filters>]: string extends Name ? never : InFilter<View, Name, At<Filters, Name>, Aliases>;
}[Keys<Filters>];
type InTarget<View, Given> = [View] extends [never] ? never : Mistakes<View, Given>;
type InRelations<View, Relations> = {
  [Name in Keys<Relations>]: UnknownRelation<View, Name> | InTarget<Target<View, Name>, At<Relations, Name>>;
}[Keys<Relations>];

type SelectTerms<Given> = Terms<Has<Given, 'select'>>;
type AliasesOf<Given> =
  SelectTerms<Given> extends infer Term ? (Term extends [unknown, infer Alias] ? Alias : never) : never;
type NamedPaths<Given> =
  | Keys<Has<Given, 'order'> | Has<Given, 'groupOrder'> | Has<Given, 'aggregate'> | Has<Given, 'fold'>>
  | Keys<Exclude<Has<Given, 'id'>, readonly unknown[]>>
  | Keys<Has<At<Has<Given, 'search'>, Keys<Has<Given, 'search'>>>, 'on'>>;

/** Every path in a description that the view lacks. */
type Mistakes<View, Given> =
  | UnknownSelected<View, At<SelectTerms<Given>, 0>>
  | Unknown<View, Exclude<NamedPaths<Given>, AliasesOf<Given>>>
  | UnknownRelation<View, Exclude<Keys<Has<Given, 'access'>>, 'a'>>
  | InFilters<View, Has<Given, 'filter'>, AliasesOf<Given>>
  | InRelations<View, Has<Given, 'relation'>>;

/** Nothing for a sound description; else a demand that it cannot meet, whose wording the compiler shows. */
export type Checked<Name, Given> = Name extends keyof ViewNames
  ? [Mistakes<ViewNames[Name], Given>] extends [never]
    ? unknown
    : { 'There is no such path': Mistakes<ViewNames[Name], Given> }
  : unknown;

type Selected<View, Term> = ('*' extends At<Term, 0> ? Part<View, 'columns'> : unknown) & {
  [Each in Term as Each extends [unknown, infer Key extends string] ? Exclude<Key, '*'> : never]: [
    Joined<At<Each, 0>>,
  ] extends [never]
    ? Or<ValueAt<View, At<Each, 0>>, Json>
    : string;
};

type Related<View, Relations> = {
  -readonly [Name in keyof Relations]: Name extends keyof Part<View, 'many'>
    ? Row<Target<View, Name>, Relations[Name]>[]
    : Row<Target<View, Name>, Relations[Name]> | null;
};

/** A context may select what it likes, and so may a description that is only known at run time. */
type IsOpen<Given> = 'select' extends keyof Given
  ? undefined extends At<Given, 'select'>
    ? true
    : string extends AliasesOf<Given>
      ? true
      : false
  : 'context' extends keyof Given
    ? true
    : false;

type Row<View, Given> = [View] extends [never]
  ? Item
  : IsOpen<Given> extends true
    ? Item
    : Flat<
        Pick<Item, '$id' | '$etag' | '$can'> &
          Selected<View, Or<SelectTerms<Given>, ['*', '*']>> &
          Related<View, Or<Has<Given, 'relation'>, {}>> &
          ('tree' extends keyof Given ? { $level: number; $children: number } : unknown)
      >;

/** One row or none where an id is given, and else a list. */
export type Found<Name, Given, Id> = Id extends [{}]
  ? Row<At<ViewNames, Name>, Given> | null
  : Given extends { id: {} }
    ? Row<At<ViewNames, Name>, Given> | null
    : Row<At<ViewNames, Name>, Given>[];
