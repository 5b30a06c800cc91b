import { Anchor, Skeleton, Text } from '@mantine/core';
import { useState } from 'react';
import { textOf } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import { onDemand } from '../../ui/onDemand.tsx';
import { TextareaField } from './textFields.tsx';
import type { FieldProps, FieldType } from './types.ts';

const RichText = onDemand(async () => (await import('./RichText.tsx')).RichText, <Skeleton h={220} />);

const plainTag = /^<\/?(p|br|hr|h[1-6]|b|strong|i|em|u|s|code|pre|blockquote|ul|ol|li|a)\s*\/?>$/i;
const plainLink = /^<a(\s+(href|target|rel)="[^"]*")+\s*>$/i;

/** Whether the editor can hold all of this markup. It would drop a table or a class without a word. */
export function fitsEditor(html: string): boolean {
  return (html.match(/<[a-z/!?][^>]*>?/gi) ?? []).every((tag) => plainTag.test(tag) || plainLink.test(tag));
}

function HtmlField(props: FieldProps) {
  const fits = fitsEditor(textOf(props.value));
  const [asSource, setAsSource] = useState(!fits);
  return (
    <div>
      {asSource ? (
        <TextareaField {...props} field={{ ...props.field, ui: { rows: 10, ...props.field.ui } }} />
      ) : (
        <RichText {...props} />
      )}
      {asSource && !fits ? (
        <Text size="xs" c="dimmed" py={4}>
          {t('This is edited as HTML, because the rich text editor would lose some of its markup.')}
        </Text>
      ) : (
        <Anchor component="button" type="button" size="xs" py={4} onClick={() => setAsSource(!asSource)}>
          {asSource ? t('Edit as rich text') : t('Edit as HTML')}
        </Anchor>
      )}
    </div>
  );
}

export const htmlField: FieldType = { Input: HtmlField };
