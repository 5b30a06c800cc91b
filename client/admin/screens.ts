// One download for all of them: whoever opens one soon opens the others.
export { ComponentsScreen } from './ComponentsScreen.tsx';
export { GroupsScreen } from './GroupsScreen.tsx';
export { LevelsScreen } from './LevelsScreen.tsx';
export { LogScreen } from './LogScreen.tsx';
export { PermissionsScreen } from './PermissionsScreen.tsx';
export { UsersScreen } from './UsersScreen.tsx';
export { WhyScreen } from './WhyScreen.tsx';
