import type { ButtonAction, ToolbarButton } from '../../shared/metadata.ts';
import { ConfirmDialog, type Question } from '../ui/ConfirmDialog.tsx';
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
}

export function Toolbar({ control: { buttons, primary, handlerFor, running, question } }: { control: ToolbarControl }) {
  return (
    <div className={classes.toolbar} role="group" aria-label="Toolbar">
      {withoutStrayDividers(buttons).map((button, index) => {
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
    </div>
  );
}

/** Buttons that this user may not use are missing, which can leave a divider with nothing to divide. */
function withoutStrayDividers(buttons: ToolbarButton[]): ToolbarButton[] {
  const isButton = (button: ToolbarButton | undefined) => button !== undefined && button.action !== 'divider';
  return buttons.filter(
    (button, index) => isButton(button) || (isButton(buttons[index - 1]) && buttons.slice(index).some(isButton)),
  );
}
