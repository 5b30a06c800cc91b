import type { ChoiceSource } from '../../../shared/metadata.ts';
import { isRecord, type Choice } from '../../../shared/values.ts';
import { messageOf } from '../../common/errors.ts';
import { withPrefix } from '../../database/scripts.ts';
import type { FieldType, FieldUse, OptionSource } from '../form-context.ts';
import { listedOptions } from './lists.ts';

/** The `value` that asks a view's choices route for the site's users. */
export const USERS = '$users';

const MOST_SQL_OPTIONS = 2000;

// Intl names these too, but they are unions, reserved codes, or countries that have gone.
const notCountries = new Set(
  'AC AN BU CP CQ CS DD DG DY EA EU EZ FX HV IC NH QO RH SU TA TP UK UN VD XA XB YD YU ZR ZZ'.split(' '),
);

const byLabel = (choices: Choice[]) => choices.toSorted((one, other) => one.label.localeCompare(other.label));
const languageOf = ({ form }: FieldUse) => [form.model.container.language, 'en'];
const rulebookOf = ({ form }: FieldUse) => form.model.container.internals.directory.rulebook();

const countries: OptionSource = (use) => {
  const names = new Intl.DisplayNames(languageOf(use), { type: 'region', fallback: 'none' });
  const letters = Array.from({ length: 26 }, (_, index) => String.fromCodePoint(65 + index));
  const codes = letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((code) => !notCountries.has(code));
  return byLabel(codes.flatMap((value) => [names.of(value) ?? []].flat().map((label) => ({ value, label }))));
};

const timezones: OptionSource = () =>
  [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])].map((value) => ({
    value,
    label: value.replaceAll('_', ' '),
  }));

const languages: OptionSource = (use) => {
  const names = new Intl.DisplayNames(languageOf(use), { type: 'language' });
  return byLabel(use.form.site.languages.map((value) => ({ value, label: names.of(value) ?? value })));
};

const groups: OptionSource = async (use) =>
  [...(await rulebookOf(use)).groups.values()].map(({ id, name }) => ({ value: id, label: name }));
const levels: OptionSource = async (use) =>
  (await rulebookOf(use)).levels.map(({ id, name }) => ({ value: id, label: name }));

/** What `source="..."` may name without any code. */
export const builtInOptionSources: Record<string, OptionSource> = { countries, timezones, languages, groups, levels };

const withOwn = (source: OptionSource): FieldType => ({
  options: async (use) => [...(await listedOptions(use)), ...(await source(use))],
});

export const accessLevel = withOwn(levels);

export const language: FieldType = {
  options: async (use) => [
    { value: '*', label: use.form.wording.optional(use.attributes.none) ?? use.form.wording.text('JALL_LANGUAGE') },
    ...(await languages(use)),
  ],
};

/** There may be many thousands of users, so they are searched rather than listed. */
export function usersSource({ form, relation }: FieldUse): ChoiceSource | undefined {
  const address = relation ? undefined : form.addressOf(form.gate.root.entity);
  return address && { ...address, value: USERS, label: USERS };
}

/** The XML's own SQL, run as it is: no row or column rule applies to it. */
export const sqlList = withOwn(async ({ attributes, element, form }) => {
  const { query = '', key_field: key = 'value', value_field: text = attributes.name ?? '' } = attributes;
  const textIn = (value: unknown) =>
    typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint' ? String(value) : '';
  try {
    const rows = await form.gate.reader.database.runScript(withPrefix(query, form.site.prefix));
    return rows
      .slice(0, MOST_SQL_OPTIONS)
      .filter(isRecord)
      .map((row) => ({ value: textIn(row[key]), label: form.wording.find(textIn(row[text])) ?? textIn(row[text]) }));
  } catch (error) {
    form.diagnostics.warn(
      element.at,
      `The query fails, so this is a plain field: ${messageOf(error).split(' - ').at(-1)}`,
    );
    return [];
  }
});

/** A type whose work is done in PHP, or that lists Joomla's own parts. Its column decides. */
const fallingBack: FieldType = {
  options({ form, element, attributes }) {
    form.diagnostics.warn(
      element.at,
      `${attributes.type} needs PHP or Joomla, so "${attributes.name}" is a plain field. Add Form/Field/${attributes.type}.ts to define it.`,
    );
    return [];
  },
};

export const siteFieldTypes: Record<string, FieldType> = {
  AccessLevel: accessLevel,
  UserGroup: withOwn(groups),
  User: { source: usersSource },
  Language: language,
  ContentLanguage: language,
  Timezone: withOwn(timezones),
  Country: withOwn(countries),
  Sql: sqlList,
  Components: withOwn(({ form }) => form.site.components.map((value) => ({ value, label: value }))),
  ...Object.fromEntries(
    ['ViewTemplate', 'Callback', 'Plugins', 'CacheHandler', 'SessionHandler', 'Category', 'MenuItem'].map((name) => [
      name,
      fallingBack,
    ]),
  ),
};
