import { page } from '../app/page.ts';

const baseOf = (tag: string) => tag.split('-')[0];

function chosenLocale(): string | undefined {
  const chosen = page.chosenLanguage;
  // An account that says only "de" leaves the region to a browser that says "de-CH".
  if (!chosen || (chosen === baseOf(navigator.language) && navigator.language !== chosen)) return undefined;
  try {
    return Intl.getCanonicalLocales(chosen)[0];
  } catch {
    return undefined;
  }
}

/** How dates and numbers are written: as the account's language has it, else as the browser's. */
export const locale = chosenLocale();
