import { Drawer, Tabs, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ViewMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { textOf, type JsonObject } from '../../shared/values.ts';
import { saveTranslation, translationsQuery } from '../api/history.ts';
import { queryClient } from '../api/queries.ts';
import type { View } from '../app/view.ts';
import { Loaded } from '../ui/Loaded.tsx';
import { notifyDone } from '../ui/notify.ts';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import { defineForm, type FieldDefinition } from './defineForm.ts';
import { SchemaForm } from './SchemaForm.tsx';
import { t } from '../app/translate.ts';
import { page } from '../app/page.ts';

const languageNames = new Intl.DisplayNames(page.language, { type: 'language' });

interface TranslationsDrawerProps {
  view: View;
  id: string;
  item: Item;
  languages: string[];
  onClose: () => void;
}

/** Each field shows the original until it is translated. */
function translationForm({ translatable, schema, uiSchema }: ViewMeta, item: Item) {
  const fields = translatable.map((name): [string, FieldDefinition] => {
    const { title, maxLength } = schema.properties[name] ?? {};
    const ui = { ...uiSchema.fields[name], placeholder: textOf(item[name]) };
    return [name, { title, maxLength, type: ['string', 'null'], ui }];
  });
  return defineForm(Object.fromEntries(fields));
}

export function TranslationsDrawer({ view: { address, meta }, id, item, languages, onClose }: TranslationsDrawerProps) {
  useReturnFocus();
  const options = translationsQuery(address, id);
  const query = useQuery(options);
  const schemas = translationForm(meta, item);

  async function save(language: string, texts: JsonObject) {
    queryClient.setQueryData(options.queryKey, await saveTranslation(address, id, language, texts));
    notifyDone(t('{language} translation saved.', { language: languageNames.of(language) ?? language }));
  }

  return (
    <Drawer opened onClose={onClose} position="right" size={560} title={t('Translations')} closeOnClickOutside={false}>
      <Loaded query={query}>
        {({ translations }) => (
          <Tabs defaultValue={languages[0]}>
            <Tabs.List mb="md">
              {languages.map((language) => (
                <Tabs.Tab key={language} value={language}>
                  {languageNames.of(language)}
                </Tabs.Tab>
              ))}
            </Tabs.List>
            {languages.map((language) => (
              <Tabs.Panel key={language} value={language}>
                <SchemaForm
                  schemas={schemas}
                  item={translations[language] ?? {}}
                  submitLabel={t('Save translation')}
                  onSubmit={(texts) => save(language, texts)}
                >
                  <Text size="sm" c="dimmed">
                    {t('A field that is left empty keeps the original text.')}
                  </Text>
                </SchemaForm>
              </Tabs.Panel>
            ))}
          </Tabs>
        )}
      </Loaded>
    </Drawer>
  );
}
