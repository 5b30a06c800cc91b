import { LongChange } from './history/LongChange.tsx';
import './theme/mantine.css';
import './theme/global.css';
import { DirectionProvider, MantineProvider, mergeThemeOverrides } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { setNonce } from 'get-nonce';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { RouterProvider } from 'react-router/dom';
import { queryClient } from './api/queries.ts';
import { page } from './app/page.ts';
import { CreateDialogContext, type CreateDialogProps } from './edit/fields/creating.ts';
import { themes } from './registries/registries.ts';
import { logoUrl } from './shell/Logo.tsx';
import { router } from './shell/router.tsx';
import { installParts, swapParts } from './site/parts.tsx';
import { cssVariablesResolver, theme } from './theme/theme.ts';
import { Messages } from './ui/Messages.tsx';
import { onDemand } from './ui/onDemand.tsx';

const CreateDialog = onDemand(async () => (await import('./edit/CreateDialog.tsx')).CreateDialog);
const drawCreateDialog = (props: CreateDialogProps) => <CreateDialog {...props} />;
const Watcher = onDemand(async () => (await import('./site/watching.tsx')).Watcher);

const nonce = document.querySelector<HTMLMetaElement>('meta[name="csp-nonce"]')?.content ?? '';
// The dialogs' scroll lock adds a style element of its own, which Mantine's nonce does not reach.
setNonce(nonce);

const dir = /^(ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)(-|$)/.test(page.language) ? 'rtl' : 'ltr';
Object.assign(document.documentElement, { lang: page.language, dir });
document.querySelector('link[rel=icon]')?.setAttribute('href', logoUrl);

// While a word is being composed, Escape is the input method's, and must not close what it is typed in.
window.addEventListener(
  'keydown',
  (event) => event.isComposing && event.key === 'Escape' && event.stopImmediatePropagation(),
  true,
);

function draw() {
  const root = document.getElementById('root');
  if (!root) throw new Error('The page has no #root element.');
  createRoot(root).render(
    <StrictMode>
      <DirectionProvider initialDirection={dir} detectDirection={false}>
        <MantineProvider
          theme={mergeThemeOverrides(theme, ...themes.all().map(([, own]) => own))}
          cssVariablesResolver={cssVariablesResolver}
          defaultColorScheme="auto"
          getStyleNonce={() => nonce}
        >
          <QueryClientProvider client={queryClient}>
            <CreateDialogContext value={drawCreateDialog}>
              <RouterProvider router={router} />
            </CreateDialogContext>
            <Messages />
            <LongChange />
            {page.watching && <Watcher swap={swapParts} />}
          </QueryClientProvider>
        </MantineProvider>
      </DirectionProvider>
    </StrictMode>,
  );
}

void installParts(page.parts).then(draw);
