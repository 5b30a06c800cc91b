import type { ButtonAction, ToolbarButton } from '../../shared/metadata.ts';
import type { FormDialogProps } from '../edit/SchemaForm.tsx';
import { ConfirmDialog, type Question } from '../ui/ConfirmDialog.tsx';
import { LazyFormDialog } from '../ui/LazyFormDialog.tsx';
import { ActionButton, toolbarButtons } from './buttons.tsx';
import classes from './toolbar.module.css';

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
}

export function Toolbar({
  control: { buttons, primary, handlerFor, running, question, prompt },
}: {
  control: ToolbarControl;
}) {
  return (
    <div className={classes.toolbar} role="group" aria-label="Toolbar">
      {buttons.map((button, index) => {
        const View = toolbarButtons.get(button.type) ?? toolbarButtons.get(button.action) ?? ActionButton;
        const handler = handlerFor(button);
        return (
          <View
            key={index}
            button={button}
            primary={button.action === primary}
            disabled={!handler}
            running={button === running}
            onPress={() => !running && handler?.()}
          />
        );
      })}
      <ConfirmDialog question={question} />
      <LazyFormDialog prompt={prompt} />
    </div>
  );
}
