import type { Knex } from 'knex';

export interface Removals {
  /** From the root of a Joomla site, or of ours. Only the component's own files can be removed. */
  files?: string[];
  folders?: string[];
}

export interface InstallEvent {
  type: 'install' | 'update' | 'uninstall';
  previousVersion?: string;
  version?: string;
  knex: Knex;
  prefix: string;
}

/** Says how a package installs. Put a subclass beside the manifest, named as its `<scriptfile>` but ending in `.ts`. */
export class InstallScript {
  /** Checked against the package, where given. */
  componentName = '';
  componentTitle = '';
  /** Modules are dashboard widgets, as `[position, published]`. Plugins are event subscribers, as `published`. */
  installation_queue: {
    modules?: Partial<Record<'admin' | 'site', Record<string, [position: string, published: number | boolean]>>>;
    plugins?: Record<string, Record<string, number | boolean>>;
  } = {};
  /** Obsolete widgets and plugins, removed by an install or update. */
  uninstallation_queue: { modules?: Partial<Record<'admin' | 'site', string[]>>; plugins?: Record<string, string[]> } =
    {};
  removeFilesFree: Removals = {};
  removeFilesAllVersions: Removals = {};
  isPaid = false;
  /** The scripts for `backdesk run`. All in `cliSourcePath`, if none is listed. */
  cliScriptFiles: string[] = [];
  cliSourcePath = 'cli';
  modulesSourcePath = 'modules';
  pluginsSourcePath = 'plugins';
  /** Backdesk takes the place of these two libraries, so they are never installed. */
  fofSourcePath = 'fof';
  strapperSourcePath = 'strapper';
  schemaXmlPath = 'sql/xml';
  schemaXmlPathRelative = true;
  /** The least version of each other component that must be installed; empty for any. */
  dependencies: Record<string, string> = {};
  /** No PHP is run, so this one is only reported. */
  minimumPHPVersion = '';
  /** Backdesk counts as Joomla 3.9. */
  minimumJoomlaVersion = '';
  maximumJoomlaVersion = '';
  minimumBackdeskVersion = '';
  maximumBackdeskVersion = '';
  minimumNodeVersion = '';

  /** Before anything changes. Throw to refuse. */
  preflight(_event: InstallEvent): void | Promise<void> {}

  /** After the files and the schema. Throwing restores the files. */
  postflight(_event: InstallEvent): void | Promise<void> {}

  /** Before the files go. Throw to refuse. */
  uninstall(_event: InstallEvent): void | Promise<void> {}
}
