import type { ColumnMeta } from '../../../shared/metadata.ts';
import type { XmlElement } from '../../config/xml.ts';
import type { FieldType, FormContext } from '../form-context.ts';
import { linkOf } from '../links.ts';

function buttonOf(element: XmlElement, form: FormContext): NonNullable<ColumnMeta['buttons']> {
  const { text, title, url, listItemTask: task, name = '' } = element.attributes;
  const label = form.wording.text(text ?? title ?? name);
  if (task) return form.mayRun(task) ? [{ label, task }] : [];
  const link = url ? linkOf(form, element, url) : undefined;
  const own = form.addressOf(form.gate.root.entity);
  const toRecord = [`/${own?.component}/${encodeURIComponent(own?.view ?? '')}/edit?id=`, { path: '$id' }];
  return link ? [{ label, link: link === 'record' ? toRecord : link }] : [];
}

/** In a list, a column of buttons. In an edit form the toolbar has the buttons that save. */
function buttonType(membersOf: (element: XmlElement) => XmlElement[]): FieldType {
  return {
    decorative: true,
    column(element, form) {
      const buttons = membersOf(element).flatMap((member) => buttonOf(member, form));
      const { name = '', label } = element.attributes;
      return buttons.length > 0
        ? {
            name: `$buttons ${name}`,
            label: form.wording.optional(label) ?? '',
            type: 'buttons',
            sortable: false,
            buttons,
          }
        : undefined;
    },
  };
}

const captioned: FieldType = {
  decorative: true,
  caption: ({ attributes }, { wording }) =>
    [attributes.label, attributes.description].flatMap((key) => wording.optional(key) ?? []).join(' '),
};

const unshown: FieldType = { decorative: true };

const captcha: FieldType = {
  decorative: true,
  caption({ at }, { diagnostics }) {
    diagnostics.warn(
      at,
      'Backdesk has no captcha. If guests may use this form, guard it in onBeforeAdd or at your proxy.',
    );
    return undefined;
  },
};

export const decorativeFieldTypes: Record<string, FieldType> = {
  SelectRow: unshown,
  RowSelect: unshown,
  // The Permissions screen sets the rules of components and records.
  Rules: unshown,
  Spacer: captioned,
  Note: captioned,
  Captcha: captcha,
  Button: buttonType((element) => [element]),
  GroupedButton: buttonType((element) => element.children),
};
