import { registries } from 'backdesk/client';

registries.cells.register('Shout', { View: ({ value }) => `${value as string}!` });
registries.themes.register('square', { defaultRadius: 0 });
