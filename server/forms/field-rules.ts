import { parseShowOn } from '../../shared/show-on.ts';
import { messageOf } from '../common/errors.ts';
import { suggest } from '../common/naming.ts';
import { withBounds } from './fields/numbers.ts';
import { sanitiseValue, textRules } from './fields/text.ts';
import type { Control, FieldUse } from './form-context.ts';

type TextRule = (typeof textRules)[string];

const whole: TextRule = [{ pattern: '^$|^-?\\d+$' }, 'Enter a whole number.'];
const decimal: TextRule = [{ pattern: '^$|^-?\\d+(\\.\\d+)?$' }, 'Enter a number.'];
const yesOrNo: TextRule = [{ pattern: '^(|0|1|true|false)$' }, 'Enter 0 or 1.'];

/** FOF's filters would strip what does not fit. Here it is refused, so that nothing typed vanishes. */
const rulesByName = new Map<string, TextRule>(
  Object.entries({
    ...textRules,
    ...Object.fromEntries(['int', 'integer', 'intval'].map((name) => [name, whole])),
    ...Object.fromEntries(['float', 'double', 'floatval'].map((name) => [name, decimal])),
    bool: yesOrNo,
    boolean: yesOrNo,
    uint: [{ pattern: '^\\d*$' }, 'Enter a whole number, 0 or more.'],
    int_array: [{ pattern: '^$|^-?\\d+(,-?\\d+)*$' }, 'Enter whole numbers with commas between them.'],
    word: [{ pattern: '^[A-Za-z_]*$' }, 'Use only letters and underscores.'],
    alnum: [{ pattern: '^[A-Za-z\\d]*$' }, 'Use only letters and digits.'],
    cmd: [{ pattern: '^[\\w.-]*$' }, 'Use only letters, digits, dots, hyphens and underscores.'],
    calendar: [{ pattern: '^$|^\\d{4}-\\d{2}-\\d{2}' }, 'Enter a date, as in 2031-03-01.'],
  }),
);

/** Rules that the field's type, or another part of the panel, sees to. */
const otherRules = ['number', 'equals', 'options', 'rules', 'captcha'];

function withTextRules({ attributes }: FieldUse, control: Control): Control {
  const [filter = '', validate = ''] = [attributes.filter, attributes.validate].map((name) => name?.toLowerCase());
  const [schema, message] = rulesByName.get(validate) ?? rulesByName.get(filter) ?? [];
  const maxLength = Math.min(Number(attributes.maxlength) || Infinity, control.schema.maxLength ?? Infinity);
  return {
    schema: { ...control.schema, ...schema, ...(maxLength < Infinity && { maxLength }) },
    ui: { ...control.ui, ...(message && { message }) },
    prepare: /^safehtml$|filtertext$/.test(filter) ? sanitiseValue : control.prepare,
  };
}

/** What `validate`, `filter`, `maxlength` and `showon` add to any control. */
export function withRules(use: FieldUse, base: Control): Control {
  const { attributes, form, element, column } = use;
  const { validate = '', showon, filter } = attributes;
  const known = [...otherRules, ...rulesByName.keys()];
  if (validate && !known.includes(validate.toLowerCase()))
    form.diagnostics.error(element.at, `There is no rule "${validate}".${suggest(validate, known)}`);
  const isFreeText = column?.type.kind === 'text' && !base.schema.oneOf && base.ui.widget !== 'commaList';
  const control = validate === 'number' ? withBounds(use, base) : isFreeText ? withTextRules(use, base) : base;
  const ui = { ...control.ui, ...(validate === 'equals' && attributes.field && { equals: attributes.field }) };
  try {
    if (showon) ui.showOn = parseShowOn(showon);
  } catch (error) {
    form.diagnostics.error(element.at, `${messageOf(error)} The field is always shown.`);
  }
  return {
    ...control,
    ui,
    schema: filter?.toLowerCase() === 'unset' ? { ...control.schema, readOnly: true } : control.schema,
  };
}
