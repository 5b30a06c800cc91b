import '@mantine/tiptap/styles.layer.css';
import { Input } from '@mantine/core';
import { Link, RichTextEditor } from '@mantine/tiptap';
import { useEditor } from '@tiptap/react';
import { StarterKit } from '@tiptap/starter-kit';
import { useId, useState } from 'react';
import { textOf } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import { emptyText, inputProps } from './common.tsx';
import type { FieldProps } from './types.ts';

// Left to themselves, these would add an empty paragraph and link attributes that nobody typed.
const extensions = [
  StarterKit.configure({ link: false, trailingNode: false }),
  Link.configure({ HTMLAttributes: { target: null, rel: null } }),
];

const labels = {
  boldControlLabel: t('Bold'),
  italicControlLabel: t('Italic'),
  underlineControlLabel: t('Underline'),
  clearFormattingControlLabel: t('Clear formatting'),
  h2ControlLabel: t('Heading'),
  h3ControlLabel: t('Subheading'),
  bulletListControlLabel: t('Bullet list'),
  orderedListControlLabel: t('Numbered list'),
  blockquoteControlLabel: t('Quotation'),
  linkControlLabel: t('Link'),
  unlinkControlLabel: t('Remove the link'),
  linkEditorInputLabel: t('Address'),
  linkEditorExternalLink: t('Opens in a new tab'),
  linkEditorInternalLink: t('Opens in the same tab'),
  linkEditorSave: t('Save'),
};

export function RichText(props: FieldProps) {
  const { field, value, error, onChange } = props;
  const id = useId();
  const [content] = useState(textOf(value));
  const { label, description, required } = inputProps(props);
  const editor = useEditor({
    extensions,
    content,
    editable: !field.schema.readOnly,
    // Its own style element would break the content security policy.
    injectCSS: false,
    shouldRerenderOnTransaction: true,
    editorProps: {
      attributes: {
        role: 'textbox',
        'aria-multiline': 'true',
        'aria-labelledby': `${id}-label`,
        'aria-invalid': String(error !== undefined),
        ...(error && { 'aria-describedby': `${id}-error` }),
      },
    },
    onUpdate: ({ editor: edited }) => onChange(edited.isEmpty ? emptyText(field) : edited.getHTML()),
  });
  return (
    <Input.Wrapper id={id} labelElement="div" {...{ label, description, required, error }}>
      <RichTextEditor editor={editor} labels={labels} variant="subtle">
        {!field.schema.readOnly && (
          <RichTextEditor.Toolbar>
            <RichTextEditor.ControlsGroup>
              <RichTextEditor.Bold />
              <RichTextEditor.Italic />
              <RichTextEditor.Underline />
              <RichTextEditor.ClearFormatting />
            </RichTextEditor.ControlsGroup>
            <RichTextEditor.ControlsGroup>
              <RichTextEditor.H2 />
              <RichTextEditor.H3 />
              <RichTextEditor.BulletList />
              <RichTextEditor.OrderedList />
              <RichTextEditor.Blockquote />
            </RichTextEditor.ControlsGroup>
            <RichTextEditor.ControlsGroup>
              <RichTextEditor.Link />
              <RichTextEditor.Unlink />
            </RichTextEditor.ControlsGroup>
          </RichTextEditor.Toolbar>
        )}
        <RichTextEditor.Content fz="sm" />
      </RichTextEditor>
    </Input.Wrapper>
  );
}
