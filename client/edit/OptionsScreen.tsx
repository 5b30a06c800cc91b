import { Button } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useParams } from 'react-router';
import type { OptionsReply } from '../../shared/components.ts';
import { optionsQuery, saveOptions } from '../api/access.ts';
import { ApiError } from '../api/http.ts';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { notifyDone } from '../ui/notify.ts';
import { Page } from '../ui/Page.tsx';
import { FormView } from './FormView.tsx';
import { useLeaveGuard } from './useLeaveGuard.ts';
import { useRecordForm } from './useRecordForm.ts';
import { t } from '../app/translate.ts';

/** A component's config.xml, as a form. */
export function OptionsScreen() {
  const { component = '' } = useParams();
  const query = useQuery({ ...optionsQuery(component), gcTime: 0, refetchOnWindowFocus: false });
  return (
    <Loaded query={query}>{(options) => <Options key={component} component={component} options={options} />}</Loaded>
  );
}

function Options({ component, options }: { component: string; options: OptionsReply }) {
  const form = useRecordForm(options, options.values);
  const { question } = useLeaveGuard(form.dirty);
  const [refusals, setRefusals] = useState(0);
  const saving = useMutation({
    mutationFn: () => saveOptions(component, form.values()),
    onSuccess: () => {
      form.forgetEdits();
      notifyDone(t('Options saved.'));
    },
    onError: (error) => {
      if (error instanceof ApiError) form.showErrors(error.fields);
      setRefusals((count) => count + 1);
    },
  });
  const submit = () => (form.validate() ? saving.mutate() : setRefusals((count) => count + 1));
  const saveButton = (
    <Button loading={saving.isPending} onClick={submit}>
      {t('Save')}
    </Button>
  );
  return (
    <Page title={options.title} actions={saveButton}>
      <FormView
        label={t('Options')}
        uiSchema={options.uiSchema}
        form={form}
        refusals={refusals}
        saveError={saving.error}
        submit={submit}
      />
      <ConfirmDialog question={question} />
    </Page>
  );
}
