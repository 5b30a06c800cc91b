import type { Json } from '../../../shared/values.ts';
import { findColumn } from '../../orm/entity.ts';
import { formatPath } from '../../orm/paths.ts';
import type { Control, FieldType, FieldUse } from '../form-context.ts';
import { isOn } from '../../config/xml.ts';

export const holdsText = ({ column }: FieldUse) => column?.type.kind === 'text';

/** A kind of text. On a column that holds anything else, the column's own control stays. */
function textType(widget: string, schema: Control['schema'] = {}, message?: string): FieldType {
  return {
    control(use, base) {
      if (!holdsText(use)) return base;
      const rows = Number(use.attributes.rows) || undefined;
      return {
        schema: { ...base.schema, ...schema },
        ui: { ...base.ui, widget, ...(rows && { rows }), ...(message && { message }) },
      };
    },
    cell: (use, base) =>
      holdsText(use) && ['email', 'url', 'tel', 'color'].includes(widget) ? { ...base, type: widget } : base,
  };
}

/** Removes whatever could run: scripts, handlers, frames, and links with unsafe schemes. */
export async function sanitiseHtml(html: string): Promise<string> {
  const { default: sanitize } = await import('sanitize-html');
  const harmless = [/^[\w\s#%,.'"-]+$/, /^rgba?\([\d\s,.%]+\)$/];
  const styles = [
    'color',
    'background-color',
    'text-align',
    'font-weight',
    'font-style',
    'font-size',
    'width',
    'text-decoration',
  ];
  return sanitize(html, {
    allowedTags: [...sanitize.defaults.allowedTags, 'img', 'del', 'ins'],
    allowedAttributes: {
      ...sanitize.defaults.allowedAttributes,
      '*': ['class', 'style', 'title', 'dir', 'lang', 'align', 'width', 'colspan', 'rowspan'],
    },
    allowedStyles: { '*': Object.fromEntries(styles.map((style) => [style, harmless])) },
    allowedSchemes: ['http', 'https', 'mailto', 'tel'],
  });
}

export const sanitiseValue = (value: Json): Json | Promise<Json> =>
  typeof value === 'string' ? sanitiseHtml(value) : value;

const editor: FieldType = {
  control(use, base) {
    if (!holdsText(use)) return base;
    return {
      schema: { ...base.schema, contentMediaType: 'text/html' },
      ui: { ...base.ui, widget: 'html' },
      // Whoever writes filter="raw" keeps the markup for their own pages; the panel never shows it unsanitised.
      prepare: use.attributes.filter?.toLowerCase() === 'raw' ? undefined : sanitiseValue,
    };
  },
  cell: (use, base) => (holdsText(use) ? { ...base, type: 'html' } : base),
};

const hidden: FieldType = { control: (_use, base) => ({ ...base, ui: { widget: 'hidden' } }) };

// Each pattern lets the empty text through; whether a value is needed is a rule of its own.
export const textRules: Record<string, [schema: Control['schema'], message: string]> = {
  email: [{ pattern: '^$|^[^\\s@]+@[^\\s@]+$' }, 'Enter an email address.'],
  url: [
    { pattern: '^$|^([Hh][Tt][Tt][Pp][Ss]?://|ftp://|mailto:|/)\\S+$' },
    'Enter an address such as https://example.org.',
  ],
  tel: [{ pattern: '^[\\d\\s()+./x-]*$' }, 'Enter a telephone number.'],
  color: [{ pattern: '^$|^#([\\dA-Fa-f]{3}){1,2}$' }, 'Enter a colour such as #336699.'],
  username: [{ pattern: '^[^<>"\'%;()&\\\\]*$' }, 'A username cannot hold < > " \' % ; ( ) & or \\.'],
};

const checked = (name: string) => textType(name, textRules[name]?.[0], textRules[name]?.[1]);

/** The column decides: Text on a date is still a date. */
const text: FieldType = {};

const title: FieldType = {
  cell({ attributes, form }, base) {
    const slug = findColumn(form.gate.root.entity, attributes.slug_field ?? 'slug');
    if (!slug || !form.gate.readableColumns().includes(slug)) return base;
    const format = { text: [form.wording.optional(attributes.slug_format) ?? '(%s)'] };
    return { ...base, note: { name: formatPath(slug.name), label: '', type: 'text', sortable: false, format } };
  },
};

const [strictColor, anyColor] = [checked('color'), textType('color')];
const color: FieldType = {
  cell: strictColor.cell,
  control: (use, base) => (isOn(use.attributes.any_text) ? anyColor : strictColor).control?.(use, base) ?? base,
};

const json: FieldType = {
  control: (use, base) => (holdsText(use) ? { ...base, ui: { ...base.ui, widget: 'jsonText' } } : base),
};

export const textFieldTypes: Record<string, FieldType> = {
  Text: text,
  Title: title,
  Sortable: text,
  TextArea: textType('textarea'),
  Editor: editor,
  Email: checked('email'),
  Url: checked('url'),
  Tel: checked('tel'),
  Color: color,
  Password: textType('password'),
  Hidden: hidden,
  Json: json,
  // The Tags behaviour gives a list instead, with no column behind it.
  Tag: textType('tags'),
};
