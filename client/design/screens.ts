export { AccessScreen } from './access/AccessScreen.tsx';
export { DesignHistoryScreen } from './DesignHistoryScreen.tsx';
