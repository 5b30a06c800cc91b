import { createTheme, darken, lighten, type CSSVariablesResolver, type MantineColorsTuple } from '@mantine/core';
import { page } from '../app/page.ts';
import { t } from '../app/translate.ts';

const fontFamily = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif';

const overlayProps = { backgroundOpacity: 0.4 };

/** The list itself scrolls. A box inside it would be one that the keyboard cannot focus. */
const ownScrolling = {
  defaultProps: { withScrollArea: false },
  styles: { options: { maxHeight: 220, overflowY: 'auto' } },
};

/** The site's own colour is the one of filled buttons, in either theme. */
function shadesOf(color: string): MantineColorsTuple {
  const light = (share: number) => lighten(color, share);
  return [
    light(0.93),
    light(0.85),
    light(0.7),
    light(0.55),
    light(0.4),
    light(0.25),
    light(0.1),
    color,
    color,
    darken(color, 0.25),
  ];
}

const isOwnColor = page.color.startsWith('#');

export const theme = createTheme({
  primaryColor: isOwnColor ? 'brand' : page.color,
  autoContrast: true,
  primaryShade: { light: 8, dark: 7 },
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontFamily,
  headings: { fontFamily, fontWeight: '600' },
  colors: {
    ...(isOwnColor && { brand: shadesOf(page.color) }),
    dark: [
      '#e3e5ea',
      '#c2c6cf',
      '#a0a6b3',
      '#737a89',
      '#383d48',
      '#2b2f38',
      '#22252d',
      '#1a1d23',
      '#131519',
      '#0d0f12',
    ],
  },
  components: {
    Button: { styles: { root: { fontWeight: 500 } } },
    InputWrapper: { defaultProps: { inputWrapperOrder: ['label', 'input', 'error', 'description'] } },
    Drawer: {
      defaultProps: { overlayProps, closeButtonProps: { 'aria-label': t('Close') } },
      styles: { title: { fontWeight: 600 } },
    },
    // The placeholder for the focus would be a child that ARIA forbids in a menu.
    Menu: { defaultProps: { shadow: 'md', withInitialFocusPlaceholder: false, menuItemTabIndex: 0 } },
    Select: ownScrolling,
    MultiSelect: ownScrolling,
    TagsInput: ownScrolling,
    Popover: { defaultProps: { shadow: 'md' } },
    Modal: {
      defaultProps: { centered: true, overlayProps, withCloseButton: false },
      styles: { title: { fontWeight: 600 } },
    },
  },
});

/** Our own surfaces, and darker or lighter text where Mantine's falls short of WCAG AA. */
export const cssVariablesResolver: CSSVariablesResolver = () => ({
  variables: { '--backdesk-banner': '0px' },
  light: {
    '--backdesk-canvas': '#f6f7f9',
    '--backdesk-band': '#f1f3f7',
    '--backdesk-line': '#e4e7ec',
    '--mantine-color-text': '#1b1f27',
    '--mantine-color-dimmed': '#5a6372',
    '--mantine-color-placeholder': '#6b7482',
    '--mantine-color-error': '#c92a2a',
  },
  dark: {
    '--backdesk-canvas': '#131519',
    '--backdesk-band': '#22252d',
    '--backdesk-line': '#2b2f38',
    '--mantine-color-dimmed': '#a0a6b3',
    '--mantine-color-placeholder': '#949baa',
    '--mantine-color-error': '#ff8787',
    '--mantine-color-anchor': 'var(--mantine-primary-color-3)',
  },
});
