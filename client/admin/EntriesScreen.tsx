import type { UseQueryResult } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { JsonObject } from '../../shared/values.ts';
import { removeEntry, saveEntry } from '../api/access.ts';
import { t } from '../app/translate.ts';
import type { FormSchemas } from '../edit/formFields.ts';
import { FormDialog } from '../edit/SchemaForm.tsx';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { useConfirmation } from '../ui/useConfirmation.ts';
import { NameButton, NewButton, RowMenu } from './parts.tsx';

interface EntriesScreenProps<Reply, Entry> {
  kind: 'groups' | 'levels';
  texts: { title: string; lead: string; add: string; empty: string };
  query: UseQueryResult<Reply>;
  rowsOf: (reply: Reply) => Entry[];
  /** `nameOf` draws the button that opens an entry's form. */
  columns: (nameOf: (entry: Entry) => ReactNode) => Record<string, (entry: Entry) => ReactNode>;
  /** Nothing while what the form needs is still on its way. */
  formOf: (entry: Entry | undefined) => FormSchemas | undefined;
  valuesOf: (entry: Entry) => JsonObject;
  /** What removing it costs. */
  warningFor: (entry: Entry) => string;
}

/** A short list of named entries that are added, edited and removed in dialogs. */
export function EntriesScreen<Reply, Entry extends { id: number; name: string }>(
  props: EntriesScreenProps<Reply, Entry>,
) {
  const { kind, texts, query } = props;
  const [editing, setEditing] = useState<{ entry?: Entry }>();
  const { question, ask } = useConfirmation();
  const schemas = editing && props.formOf(editing.entry);

  const remove = (entry: Entry) =>
    ask({
      title: t('Remove {name}?', { name: entry.name }),
      message: [props.warningFor(entry)],
      confirmLabel: t('Remove'),
      run: () => removeEntry(kind, entry.id),
    });

  return (
    <Page
      title={texts.title}
      lead={texts.lead}
      actions={<NewButton onClick={() => setEditing({})}>{texts.add}</NewButton>}
    >
      <Panel>
        <Loaded query={query}>
          {(reply) => (
            <ListTable
              label={texts.title}
              rows={props.rowsOf(reply)}
              empty={texts.empty}
              columns={props.columns((entry) => (
                <NameButton onClick={() => setEditing({ entry })}>{entry.name}</NameButton>
              ))}
              actions={(entry) => (
                <RowMenu
                  name={entry.name}
                  actions={{ [t('Edit')]: () => setEditing({ entry }), [t('Remove')]: () => remove(entry) }}
                />
              )}
            />
          )}
        </Loaded>
      </Panel>
      {editing && schemas && (
        <FormDialog
          title={editing.entry ? t('Edit {name}', { name: editing.entry.name }) : texts.add}
          schemas={schemas}
          item={editing.entry && props.valuesOf(editing.entry)}
          submitLabel={t('Save')}
          onSubmit={(values) => saveEntry(kind, editing.entry?.id, values)}
          onClose={() => setEditing(undefined)}
        />
      )}
      <ConfirmDialog question={question} />
    </Page>
  );
}
