import type { ButtonAction, ToolbarButton } from '../../shared/metadata.ts';
import type { FormDialogProps } from '../edit/SchemaForm.tsx';
import { ConfirmDialog, type Question } from '../ui/ConfirmDialog.tsx';
import { LazyFormDialog } from '../ui/LazyFormDialog.tsx';
import { ActionButton, toolbarButtons } from './buttons.tsx';
import classes from './toolbar.module.css';
import type { BulkEditProps } from '../edit/BulkEditDialog.tsx';
import { useCommands } from '../palette/commands.ts';
import { onDemand } from '../ui/onDemand.tsx';
import { Contained } from '../ui/Contained.tsx';
import { t } from '../app/translate.ts';

const BulkEditDialog = onDemand(async () => (await import('../edit/BulkEditDialog.tsx')).BulkEditDialog);

/** What a screen's hook says about its buttons. */
export interface ToolbarControl {
  buttons: ToolbarButton[];
  /** The action that the screen is mainly for. */
  primary: ButtonAction;
  /** What pressing the button does; nothing while it cannot be used. */
  handlerFor: (button: ToolbarButton) => (() => void) | undefined;
  running?: ToolbarButton;
  question?: Question;
  /** Asks for a task's parameters. */
  prompt?: FormDialogProps;
  /** Asks what to set in many records at once. */
  bulkEdit?: BulkEditProps;
}

export function Toolbar({
  control: { buttons, primary, handlerFor, running, question, prompt, bulkEdit },
}: {
  control: ToolbarControl;
}) {
  useCommands(() =>
    buttons.flatMap((button) => {
      const run = handlerFor(button);
      return run ? [{ label: button.label, run }] : [];
    }),
  );
  return (
    <div className={classes.toolbar} role="group" aria-label={t('Toolbar')}>
      {buttons.map((button, index) => {
        const View =
          toolbarButtons.get(button.task) ??
          toolbarButtons.get(button.type) ??
          toolbarButtons.get(button.action) ??
          ActionButton;
        const handler = handlerFor(button);
        return (
          <Contained key={index} part={View}>
            <View
              button={button}
              primary={button.action === primary}
              disabled={!handler}
              running={button === running}
              onPress={() => !running && handler?.()}
            />
          </Contained>
        );
      })}
      <TaskDialogs control={{ question, prompt }} />
      {bulkEdit && <BulkEditDialog {...bulkEdit} />}
    </div>
  );
}

/** The confirmation and the parameters that a `useTask` may ask for. */
export function TaskDialogs({ control }: { control: Pick<ToolbarControl, 'question' | 'prompt'> }) {
  return (
    <>
      <ConfirmDialog question={control.question} />
      <LazyFormDialog prompt={control.prompt} />
    </>
  );
}
