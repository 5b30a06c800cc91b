import type { Control, FieldType, FieldUse } from '../form-context.ts';

const holdsText = ({ column }: FieldUse) => column?.type.kind === 'text';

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

const editor: FieldType = {
  control(use, base) {
    if (!holdsText(use)) return base;
    return {
      schema: { ...base.schema, contentMediaType: 'text/html' },
      ui: { ...base.ui, widget: 'html' },
      prepare: (value) => (typeof value === 'string' ? sanitiseHtml(value) : value),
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

export const textFieldTypes: Record<string, FieldType> = {
  Text: text,
  Title: text,
  Sortable: text,
  TextArea: textType('textarea'),
  Editor: editor,
  Email: checked('email'),
  Url: checked('url'),
  Tel: checked('tel'),
  Color: checked('color'),
  Password: textType('password'),
  Hidden: hidden,
};
