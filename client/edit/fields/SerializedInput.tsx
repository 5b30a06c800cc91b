import { Button, Input, TextInput } from '@mantine/core';
import { useState } from 'react';
import { withLeaf, type Leaf } from '../../../shared/php-serialized.ts';
import { textOf } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import classes from '../edit.module.css';
import { inputProps } from './common.tsx';
import type { FieldProps } from './types.ts';

interface Props extends FieldProps {
  /** Those of the stored value. */
  leaves: Leaf[];
  onRaw: () => void;
}

/** An input for each value inside what PHP has serialized. All but the edited ones stay byte for byte. */
export function SerializedInput({ leaves, onRaw, ...props }: Props) {
  const { field, onChange } = props;
  const { label, description, error, readOnly } = inputProps(props);
  const [edits, setEdits] = useState(new Map<Leaf, string>());

  function edit(leaf: Leaf, text: string) {
    const next = new Map([...edits, [leaf, text]]);
    setEdits(next);
    // From the end, so that the places of those before it still hold.
    const changed = [...next]
      .filter(([each, typed]) => typed !== each.text)
      .toSorted(([one], [other]) => other.start - one.start);
    onChange(changed.reduce((whole, [each, typed]) => withLeaf(whole, each, typed), textOf(field.original)));
  }

  return (
    <Input.Wrapper
      {...{ label, description, error }}
      labelElement="div"
      className={classes.caption}
      role="group"
      aria-label={field.label}
    >
      <div className={classes.leaves}>
        {leaves.map((leaf) => (
          <TextInput
            key={leaf.start}
            size="xs"
            label={leaf.path.join(' › ')}
            readOnly={readOnly === true || leaf.type === 'other' || /[\r\n]|^[aO]:\d+:/.test(leaf.text)}
            value={edits.get(leaf) ?? leaf.text}
            onChange={({ target }) => edit(leaf, target.value)}
          />
        ))}
      </div>
      <Button variant="subtle" size="compact-xs" mt={6} onClick={onRaw}>
        {t('Edit as text')}
      </Button>
    </Input.Wrapper>
  );
}
