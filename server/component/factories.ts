import type { Side } from '../config/fof-settings.ts';
import { Controller } from '../controller/controller.ts';
import { builtInFormats } from '../export/formats.ts';
import { Toolbar } from '../screens/toolbar.ts';
import { View } from '../controller/view.ts';
import { DataModel } from '../model/data-model.ts';
import { Model } from '../model/model.ts';
import { TreeModel } from '../model/tree-model.ts';
import type { ClassFiles } from './class-files.ts';
import { Dispatcher } from './dispatcher.ts';

/** Decides which class serves each name. Every class must exist, on this side, and fof.xml's settings are not read. */
export class BasicFactory {
  /** Whether missing classes are supplied, and `<model>`, `<view>` and `<dispatcher>` take effect. */
  readonly isMagic: boolean = false;
  /** Whether the other side's classes and forms are used where this side has none. */
  readonly switches: boolean = false;

  readonly #files: ClassFiles;
  readonly #side: Side;

  constructor(files: ClassFiles, side: Side) {
    this.#files = files;
    this.#side = side;
  }

  /** Where to look, in order. */
  get sides(): Side[] {
    return this.switches ? [this.#side, this.#side === 'backend' ? 'frontend' : 'backend'] : [this.#side];
  }

  /** The class in a file of this name. */
  ownModel(name: string): typeof Model | undefined {
    return this.#files.find(this.sides, 'Model', name, Model);
  }

  model(name: string, isTree: boolean): typeof Model | undefined {
    const own = this.ownModel(name);
    if (own || !this.isMagic) return own;
    const [fallback, base] = isTree ? ['DefaultTreeModel', TreeModel] : ['DefaultDataModel', DataModel];
    return this.#files.find(this.sides, 'Model', fallback, base) ?? base;
  }

  controller(view: string): typeof Controller | undefined {
    const find = (name: string) => this.#files.find(this.sides, 'Controller', name, Controller);
    return find(view) ?? (this.isMagic ? (find('DefaultDataController') ?? Controller) : undefined);
  }

  /** A view's classes by format. `offered` are the site's own formats. */
  formats(view: string, offered: Record<string, typeof View>): Record<string, typeof View> {
    const inFolder = (folder: string, prefix: RegExp) =>
      this.#files
        .all(this.sides, folder, View)
        .filter(([name]) => prefix.test(name))
        .map(([name, Format]) => [name.replace(prefix, '').toLowerCase(), Format]);
    const supplied = this.isMagic
      ? { ...builtInFormats, ...offered, ...Object.fromEntries(inFolder('View/DataView', /^Default/)) }
      : {};
    const folder = this.#files.viewFolder(this.sides, view);
    return { ...supplied, ...Object.fromEntries(folder === undefined ? [] : inFolder(folder, /^/)) };
  }

  dispatcher(): typeof Dispatcher {
    const find = (name: string) => this.#files.find(this.sides, 'Dispatcher', name, Dispatcher);
    return find('Dispatcher') ?? (this.isMagic ? find('DefaultDispatcher') : undefined) ?? Dispatcher;
  }

  toolbar(): typeof Toolbar {
    return this.#files.find(this.sides, 'Toolbar', 'Toolbar', Toolbar) ?? Toolbar;
  }
}

export class SwitchFactory extends BasicFactory {
  override readonly switches: boolean = true;
}

export class MagicFactory extends BasicFactory {
  override readonly isMagic: boolean = true;
}

export class MagicSwitchFactory extends MagicFactory {
  override readonly switches: boolean = true;
}

export const builtInFactories = {
  Basic: BasicFactory,
  Switch: SwitchFactory,
  Magic: MagicFactory,
  MagicSwitch: MagicSwitchFactory,
};
