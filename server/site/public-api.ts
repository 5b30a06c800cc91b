// What a site's classes import from 'backdesk'. Each name here is a promise to keep.
export { Controller } from '../controller/controller.ts';
export { CsvView } from '../export/csv.ts';
export { Toolbar } from '../screens/toolbar.ts';
export { View } from '../controller/view.ts';
export { BackdeskError, ConflictError, ForbiddenError, NotFoundError, ValidationError } from '../common/errors.ts';
export { InstallScript } from '../component/install-script.ts';
export { Collection } from '../model/collection.ts';
export { DataModel } from '../model/data-model.ts';
export { Model } from '../model/model.ts';
export { TreeModel } from '../model/tree-model.ts';
export { Dispatcher } from '../component/dispatcher.ts';
export { BasicFactory, MagicFactory, MagicSwitchFactory, SwitchFactory } from '../component/factories.ts';
export { defineConfig } from './settings.ts';
