import { PAGE_GLOBAL, type PageSettings } from '../../shared/page.ts';

export const page: PageSettings = {
  language: 'en',
  chosenLanguage: null,
  languages: [],
  phrases: {},
  color: 'indigo',
  hasLogo: false,
  parts: [],
  ...Reflect.get(globalThis, PAGE_GLOBAL),
};
