import { defineConfig } from 'backdesk';

export default defineConfig({ title: 'Workshop', logo: 'logo.svg' });
