import { chooseTyped, placesMeant } from './typedChoice.ts';
import type { OptionsFilter } from '@mantine/core';
import {
  createElement,
  use,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  type KeyboardEvent,
  type UIEvent,
} from 'react';
import type { Description } from '../../../shared/description.ts';
import { textOf, type Choice, type Json, type JsonObject } from '../../../shared/values.ts';
import { fetchChoices } from '../../api/calls.ts';
import { t } from '../../app/translate.ts';
import { PickerOption } from '../../choices/PickerOption.tsx';
import { choiceKey, useChoices, useLabelledValues } from '../../choices/useChoices.ts';
import { CreateDialogContext } from './creating.ts';
import { keyedChoices, optionsOf } from './listFields.tsx';
import type { FieldProps } from './types.ts';

// No choice has one of these keys: see choiceKey.
const [MORE, CREATE, ALL] = ['more', 'create', 'all'];

/** Older schemas keep 0 where they mean no record. */
const nameZero = (choice: Choice) =>
  textOf(choice.value) === '0' && choice.label === '0' ? { ...choice, label: t('None') } : choice;

/** Narrows a picker by the field that it depends on. When that changes, what no longer fits is taken out. */
function useDependency({ field, valueOf }: FieldProps, values: Json[], onPick: (values: Json[]) => void) {
  const { source, dependsOn } = field.ui;
  const held = (dependsOn && valueOf(dependsOn.field)) ?? null;
  const filter: Description['filter'] =
    dependsOn && held !== null && held !== ''
      ? { within: { type: 'multi', namespace: dependsOn.path, value: [held] } }
      : undefined;
  const key = choiceKey(held);
  const checked = useRef(key);
  const dropStrays = useEffectEvent(async (signal: AbortSignal) => {
    if (source && filter && values.length > 0) {
      const { choices } = await fetchChoices(source, { only: values, filter }, signal);
      const fitting = values.filter((value) => choices.some((choice) => choiceKey(choice.value) === choiceKey(value)));
      if (fitting.length < values.length) onPick(fitting);
    }
    checked.current = key;
  });
  useEffect(() => {
    const changed = new AbortController();
    // It is only a help: without an answer, the value stays.
    if (key !== checked.current) dropStrays(changed.signal).catch(() => undefined);
    return () => changed.abort();
  }, [key]);
  const link: JsonObject = dependsOn && filter ? { [dependsOn.path]: held } : {};
  return { filter, link };
}

/** What a picker for one record and a picker for many have in common. Only the second passes `known` labels. */
export function usePicker(props: FieldProps, values: Json[], onPick: (values: Json[]) => void, known?: Choice[]) {
  const { ui, schema } = props.field;
  const { source, creates } = ui;
  const drawCreateDialog = use(CreateDialogContext);
  const options = [...optionsOf(schema), ...(ui.options ?? [])];
  const [typed, setTyped] = useState('');
  const [opened, setOpened] = useState(false);
  const [picked, setPicked] = useState<Choice[]>([]);
  const [widened, setWidened] = useState(false);
  const [creating, setCreating] = useState<string>();
  const dependency = useDependency(props, values, onPick);
  const filter = widened ? undefined : dependency.filter;
  const current = useLabelledValues({ source, options: [...options, ...(known ?? []), ...picked] }, values).map(
    nameZero,
  );
  // A picker for one record shows its label in the input, and that is no search.
  const search = !known && typed === current[0]?.label ? '' : typed.trim();
  const { choices, more, showMore, loading, error } = useChoices(
    { source, options, filter, picking: true },
    search,
    opened,
  );
  const isMissing =
    search !== '' && !loading && !choices.some(({ label }) => label.toLowerCase() === search.toLowerCase());
  const commands = [
    ...(more ? [{ value: MORE, label: t('There are more. Scroll on, or type to find them.'), disabled: true }] : []),
    ...(filter ? [{ value: ALL, label: t('Show the others too') }] : []),
    ...(creates && isMissing ? [{ value: CREATE, label: t('Create “{name}”…', { name: search }) }] : []),
  ];
  const { data, valueFor } = keyedChoices([...current, ...choices]);
  // The server has searched already; the current values are in `data` only to give them labels.
  const offered: OptionsFilter = () => [...keyedChoices(choices).data, ...commands];

  function choose(keys: string[]) {
    if (keys.includes(CREATE)) setCreating(search);
    else if (keys.includes(ALL)) setWidened(true);
    else onPick(keys.map(valueFor));
  }

  function onScroll({ currentTarget: list }: UIEvent) {
    if (more && list.scrollTop + list.clientHeight >= list.scrollHeight - 1) showMore();
  }

  const initial = { ...dependency.link, ...(creates?.field !== undefined && { [creates.field]: creating ?? '' }) };
  return {
    choose,
    dialog:
      source &&
      creating !== undefined &&
      drawCreateDialog({
        source,
        initial,
        onCreated: (value) => onPick(known ? [...values, value] : [value]),
        onClose: () => setCreating(undefined),
      }),
    props: {
      data: [...data, ...commands],
      filter: offered,
      renderOption: ({ option, checked }: { option: { value: string; label: string }; checked?: boolean }) => {
        const { note } = choices.find(({ value }) => choiceKey(value) === option.value) ?? {};
        const isAmbiguous = choices.filter(({ label }) => label === option.label).length > 1;
        return createElement(PickerOption, { label: option.label, note, checked, isAmbiguous });
      },
      searchable: true,
      searchValue: typed,
      onSearchChange: setTyped,
      onKeyDown: (event: KeyboardEvent<HTMLInputElement>) => {
        if (search !== '') chooseTyped(event, loading ? [] : placesMeant(keyedChoices(choices).data, search));
      },
      onDropdownOpen: () => setOpened(true),
      onDropdownClose: () => setOpened(false),
      onOptionSubmit: (key: string) =>
        setPicked([...picked, ...choices.filter(({ value }) => choiceKey(value) === key)]),
      attributes: { options: { onScroll } },
      nothingFoundMessage: error?.message ?? (loading ? t('Searching…') : t('Nothing found.')),
      placeholder: schema.readOnly ? undefined : (ui.placeholder ?? t('Type to search')),
    },
  };
}
