import { expect, type Locator, type Page } from '@playwright/test';

/** The Design panel, as its user finds things in it. */
export class Designer {
  readonly page: Page;
  readonly panel: Locator;

  constructor(page: Page) {
    this.page = page;
    this.panel = page.getByRole('complementary', { name: 'Design' });
  }

  tab = (name: string) => this.panel.getByRole('tab', { name, exact: true }).click();
  press = (name: string) => this.panel.getByRole('button', { name, exact: true }).click();
  input = (label: string) => this.panel.getByLabel(label, { exact: true }).and(this.page.locator('input, select'));
  list = (name: string) => this.panel.getByRole('group', { name, exact: true });
  handle = (name: string) => this.panel.getByRole('button', { name: `Move ${name}`, exact: true });

  async switchOn(): Promise<void> {
    await this.page.getByRole('switch', { name: 'Design' }).click();
    await expect(this.panel.getByRole('tablist')).toBeVisible();
  }

  /** Waits until what `act` saves is on the screens. */
  async saving(act: () => Promise<unknown>): Promise<void> {
    const message = this.page.getByRole('status').filter({ hasText: 'Design saved.' });
    await act();
    await message.getByRole('button', { name: 'Dismiss' }).click();
    await expect(message).toBeHidden();
  }

  save = () => this.saving(() => this.press('Save'));

  async send(item: string, list: string): Promise<void> {
    await this.press(`Send ${item} to…`);
    await this.page.getByRole('menuitem', { name: list, exact: true }).click();
  }

  async drag(item: string, target: Locator): Promise<void> {
    await this.handle(item).hover();
    await this.page.mouse.down();
    const box = await target.boundingBox();
    await this.page.mouse.move((box?.x ?? 0) + 12, (box?.y ?? 0) + 12, { steps: 6 });
    await this.page.mouse.up();
    // The library swallows clicks for a moment after a drop.
    await this.page.waitForTimeout(100);
  }
}
