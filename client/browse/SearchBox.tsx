import { CloseButton, TextInput } from '@mantine/core';
import { useDebouncedCallback, useHotkeys } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useRef, useState } from 'react';
import classes from './browse.module.css';
import { t } from '../app/translate.ts';

const TYPING_PAUSE_MS = 250;

interface SearchBoxProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function SearchBox({ label, value, onChange }: SearchBoxProps) {
  const [text, setText] = useState(value);
  const [sent, setSent] = useState<string>();
  const [seen, setSeen] = useState(value);
  // Back and "Clear all" replace the text. The echo of our own change must not, for typing has gone on since.
  if (value !== seen) {
    setSeen(value);
    setSent(undefined);
    if (value !== sent) setText(value);
  }

  const input = useRef<HTMLInputElement>(null);
  useHotkeys([['/', () => input.current?.focus()]]);

  const send = useDebouncedCallback((typed: string) => {
    setSent(typed);
    onChange(typed);
  }, TYPING_PAUSE_MS);

  function type(typed: string) {
    setText(typed);
    send(typed);
  }

  return (
    <TextInput
      ref={input}
      className={classes.search}
      role="searchbox"
      enterKeyHint="search"
      aria-label={label}
      placeholder={label}
      leftSection={<IconSearch size={16} aria-hidden />}
      rightSection={text !== '' && <CloseButton aria-label={t('Clear the search')} onClick={() => type('')} />}
      value={text}
      onChange={({ target }) => type(target.value)}
      onKeyDown={({ key }) => key === 'Enter' && send.flush()}
    />
  );
}
