import type { UploadRules } from '../../../shared/metadata.ts';
import { commaList } from '../../common/lists.ts';
import type { FieldType, FieldUse } from '../form-context.ts';
import { holdsText } from './text.ts';

const imageEndings = ['jpg', 'jpeg', 'png', 'gif', 'webp', 'avif'];
export const usualEndings = [...imageEndings, ...'pdf txt csv docx xlsx pptx odt ods odp zip mp3 mp4'.split(' ')];

const units: Record<string, number> = { '': 1, b: 1, kb: 1024, mb: 1024 ** 2, gb: 1024 ** 3 };

function maxBytesOf({ attributes, element, form }: FieldUse, most: number): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) *([kmg]?b)?$/i.exec(attributes.max_size?.trim() ?? '') ?? [];
  if (attributes.max_size !== undefined && amount === undefined)
    form.diagnostics.warn(element.at, `max_size must look like 500KB or 2MB, not "${attributes.max_size}".`);
  return Math.floor(Math.min(most, Number(amount ?? Infinity) * (units[unit.toLowerCase()] ?? 1)));
}

/** `accept` is written as in HTML, or as bare endings: `image/*`, `image/png`, `.pdf`, `csv`. */
function endingsOf({ attributes }: FieldUse, usual: string[]): string[] {
  const written = commaList(attributes.accept?.toLowerCase()).flatMap((each) => {
    const ending = each.replace(/^.*[./]|\+xml$/g, '');
    return each === 'image/*' ? imageEndings : /^jpe?g$/.test(ending) ? ['jpg', 'jpeg'] : [ending];
  });
  return written.length > 0 ? [...new Set(written)] : usual;
}

/** The limits of a column that holds the bytes itself. They travel in the record's JSON, a third longer. */
export function inlineUpload(use: FieldUse, usual: string[] = []): UploadRules {
  const { uploadBytes, bodyBytes } = use.form.gate.reader.limits;
  return { accept: endingsOf(use, usual), maxBytes: maxBytesOf(use, Math.min(uploadBytes, bodyBytes * 0.7)) };
}

function uploadControl(widget: 'image' | 'file', usual: string[]): FieldType['control'] {
  return (use, base) => {
    const { attributes, column, form } = use;
    if (column?.type.kind === 'binary') return { ...base, ui: { ...base.ui, upload: inlineUpload(use, usual) } };
    if (!holdsText(use)) return base;
    const { component, name } = form.gate.root.entity;
    // A folder for each field, since whoever may write the field may look through it.
    const folder = attributes.directory ?? [component, name, column?.name].join('/');
    const maxBytes = maxBytesOf(use, form.gate.reader.limits.uploadBytes);
    return { ...base, ui: { ...base.ui, widget, upload: { accept: endingsOf(use, usual), maxBytes, folder } } };
  };
}

const image: FieldType = {
  control: uploadControl('image', imageEndings),
  cell(use, base) {
    const folder = use.attributes.directory?.replace(/^\/+|\/+$/g, '');
    const format =
      folder && /list|s$/i.test(use.attributes.type ?? '')
        ? { text: [`${folder.replaceAll('%', '%%')}/%s`] }
        : undefined;
    return holdsText(use)
      ? { ...base, type: 'image', options: undefined, format, multiple: /s$/i.test(use.attributes.type ?? '') }
      : base;
  },
};

const imageList: FieldType = {
  cell: image.cell,
  options: ({ attributes, form }) =>
    form.site
      .mediaIn(attributes.directory ?? 'images')
      .filter((file) => /\.(png|jpe?g|gif|webp|avif|svg)$/i.test(file))
      .map((value) => ({ value, label: value })),
};

const file: FieldType = {
  control: uploadControl('file', usualEndings),
  cell: (use, base) => (holdsText(use) ? { ...base, type: 'file' } : base),
};

export const fileFieldTypes: Record<string, FieldType> = {
  Image: image,
  Media: image,
  ImageList: imageList,
  Images: image,
  File: file,
};
