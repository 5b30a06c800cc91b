import type { Description } from '../../shared/description.ts';
import { NotFoundError, ValidationError } from '../common/errors.ts';
import type { Change } from '../history/change.ts';
import { Input } from '../common/input.ts';
import { at, groupBy } from '../common/lists.ts';
import { findColumn, type Tree } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { Collection } from './collection.ts';
import { DataModel } from './data-model.ts';
import { assertNotLockedByOther } from './locks.ts';
import type { Fields } from './record-model.ts';
import { lockTree, slugHash, type Placement, type TreePosition } from './tree-storage.ts';

/** A data model whose rows form a tree: nested sets (`lft`, `rgt`) or a parent key. Several roots are allowed. */
export class TreeModel extends DataModel {
  /** Where the next insert goes. */
  #placement: Placement | undefined;

  insertAsRoot(data?: Fields): Promise<this> {
    return this.#insert({ position: 'lastChild' }, data);
  }

  insertAsFirstChildOf(parent: TreeModel, data?: Fields): Promise<this> {
    return this.#insert({ position: 'firstChild', anchor: parent.$row() }, data);
  }

  insertAsLastChildOf(parent: TreeModel, data?: Fields): Promise<this> {
    return this.#insert({ position: 'lastChild', anchor: parent.$row() }, data);
  }

  insertLeftOf(sibling: TreeModel, data?: Fields): Promise<this> {
    return this.#insert({ position: 'before', anchor: sibling.$row() }, data);
  }

  insertRightOf(sibling: TreeModel, data?: Fields): Promise<this> {
    return this.#insert({ position: 'after', anchor: sibling.$row() }, data);
  }

  /** Adds a sibling of the loaded node, or a child if that is a root. With none loaded, it adds a root. */
  override async create(data: Fields): Promise<this> {
    if (!this.exists()) return super.create(data);
    const parent = (await this.getParent()) ?? this;
    const anchor = parent.$row();
    return this.reset().#insert({ position: 'lastChild', anchor }, data);
  }

  /** Moves the node with its subtree. With no anchor, it becomes the last root. */
  moveTo(position: TreePosition, anchor?: TreeModel): Promise<this> {
    return this.$write('move', async (change) => {
      const storage = await lockTree(change, this.$entity);
      const node = await change.lock(this.$entity, this.$row());
      await assertNotLockedByOther(this, node);
      await this.triggerEvent('BeforeMove', position, anchor);
      await storage.move(node, await this.#fresh(change, { position, anchor: anchor?.$row() }));
      this.$attributes.load(await change.lock(this.$entity, node));
      await this.triggerEvent('AfterMove', position, anchor);
    });
  }

  moveToLeftOf(sibling: TreeModel): Promise<this> {
    return this.moveTo('before', sibling);
  }

  moveToRightOf(sibling: TreeModel): Promise<this> {
    return this.moveTo('after', sibling);
  }

  makeFirstChildOf(parent: TreeModel): Promise<this> {
    return this.moveTo('firstChild', parent);
  }

  makeLastChildOf(parent: TreeModel): Promise<this> {
    return this.moveTo('lastChild', parent);
  }

  makeRoot(): Promise<this> {
    return this.moveTo('lastChild');
  }

  moveLeft(): Promise<this> {
    return this.#step(-1);
  }

  moveRight(): Promise<this> {
    return this.#step(1);
  }

  override move(): Promise<this> {
    return Promise.reject(new ValidationError('A tree has no flat order. Use moveLeft, moveRight or moveTo.'));
  }

  override reorder(): Promise<this> {
    return this.move();
  }

  async isRoot(): Promise<boolean> {
    return (await this.getLevel()) === 0;
  }

  async isChild(): Promise<boolean> {
    return !(await this.isRoot());
  }

  async isLeaf(): Promise<boolean> {
    return (await this.#nodes({ childrenOf: this.#id() }).count()) === 0;
  }

  equals(other: TreeModel): boolean {
    return this.inSameScope(other) && this.exists() && this.getId() === other.getId();
  }

  /** Whether both are nodes of the same table. */
  inSameScope(other: TreeModel): boolean {
    return this.$entity.table === other.$entity.table;
  }

  async isDescendantOf(other: TreeModel): Promise<boolean> {
    return this.inSameScope(other) && (await this.getAncestors()).contains(other.#id());
  }

  async isSelfOrDescendantOf(other: TreeModel): Promise<boolean> {
    return this.equals(other) || this.isDescendantOf(other);
  }

  isAncestorOf(other: TreeModel): Promise<boolean> {
    return other.isDescendantOf(this);
  }

  isSelfOrAncestorOf(other: TreeModel): Promise<boolean> {
    return other.isSelfOrDescendantOf(this);
  }

  insideSubtree(other: TreeModel): Promise<boolean> {
    return this.isSelfOrDescendantOf(other);
  }

  /** Roots are at level 0. */
  getLevel(): Promise<number> {
    return this.#nodes({ ancestorsOf: this.#id() }).count();
  }

  /** From the root down. */
  async getAncestors(): Promise<Collection<this>> {
    return this.#inTreeOrder(await this.#nodes({ ancestorsOf: this.#id() }).get());
  }

  async getParent(): Promise<this | null> {
    return (await this.getAncestors()).at(-1) ?? null;
  }

  async getRoot(): Promise<this> {
    return (await this.getAncestors())[0] ?? this;
  }

  getRoots(): Promise<Collection<this>> {
    return this.#nodes({ roots: true }).get();
  }

  getChildren(): Promise<Collection<this>> {
    return this.#nodes({ childrenOf: this.#id() }).get();
  }

  /** Depth first. */
  async getDescendants(): Promise<Collection<this>> {
    return this.#inTreeOrder(await this.#nodes({ descendantsOf: this.#id() }).get());
  }

  async getSiblings(): Promise<Collection<this>> {
    return (await this.#family()).filter((node) => !node.equals(this));
  }

  async getLeaves(): Promise<Collection<this>> {
    const items = await this.#nodes({ descendantsOf: this.#id() }).orm({ select: '$id' }).getItems();
    const leaves = new Set(items.filter((item) => item.$children === 0).map((item) => item.$id));
    return (await this.getDescendants()).filter((node) => leaves.has(node.getId()));
  }

  /** The whole tree as indented titles by id, for a drop-down. */
  async getNestedList(field = 'title', indent = '  '): Promise<Map<string | null, string>> {
    const levels = new Map(
      (await this.#nodes({}).orm({ select: '$id' }).getItems()).map((item) => [item.$id, Number(item.$level)]),
    );
    const titleOf = (node: this) => indent.repeat(levels.get(node.getId()) ?? 0) + String(node.getFieldValue(field));
    return new Map(this.#inTreeOrder(await this.#nodes({}).get()).map((node) => [node.getId(), titleOf(node)]));
  }

  /** The node at a path of slugs from a root, such as `europe/france`. */
  async findByPath(path: string): Promise<this | null> {
    let node: this | null = null;
    for (const slug of path.split('/').filter(Boolean)) {
      node = await this.#nodes(node ? { childrenOf: node.#id() } : { roots: true })
        .where('slug', slug)
        .first();
      if (!node) return null;
    }
    return node;
  }

  override async check(): Promise<void> {
    await super.check();
    const slug = this.hasField('slug') && this.hasField('hash') ? this.getFieldValue('slug') : undefined;
    if (typeof slug === 'string') this.setFieldValue('hash', slugHash(slug));
  }

  // The tree's lock comes before any row's, in every write, so that two writers cannot wait for each other.
  override $write(task: string, work: (change: Change) => Promise<void>): Promise<this> {
    return super.$write(task, async (change) => {
      await lockTree(change, this.$entity);
      await work(change);
    });
  }

  /** In a form, a node is placed by its parent: the parent column, or `$parent` where there is none. */
  override bind({ $parent, ...data }: Fields): Promise<this> {
    if ($parent !== undefined) this.$extras.set('$parent', $parent);
    return super.bind(data);
  }

  protected override async insertRow(change: Change): Promise<Snapshot> {
    const storage = await lockTree(change, this.$entity);
    const placement = await this.#fresh(
      change,
      (await this.#askedPlacement()) ?? this.#placement ?? { position: 'lastChild' },
    );
    this.#placement = undefined;
    const placed = [...(await storage.open(placement))];
    for (const [column] of placed) this.$attributes.unset(column);
    const values = new Map([
      ...(this.$attributes.row ?? []),
      ...placed.map(([{ name }, value]) => [name, value] as const),
    ]);
    this.$attributes.row = values;
    const node = await super.insertRow(change);
    await storage.settle(node, placement);
    return change.lock(this.$entity, node);
  }

  protected override async updateRow(change: Change, loaded: Snapshot): Promise<Snapshot> {
    const tree = this.#tree();
    const changes = this.$attributes.changes();
    if (tree.kind === 'nested' && (changes.has(tree.left) || changes.has(tree.right))) {
      throw new ValidationError(`${tree.left.name} and ${tree.right.name} change only by moving the record.`);
    }
    const placement = await this.#askedPlacement();
    const node = await super.updateRow(change, loaded);
    if (!placement) return node;
    try {
      await (await lockTree(change, this.$entity)).move(node, await this.#fresh(change, placement));
    } catch (error) {
      throw error instanceof ValidationError
        ? new ValidationError({ [tree.parent?.name ?? '$parent']: error.message })
        : error;
    }
    return change.lock(this.$entity, node);
  }

  /** Deletes the subtree too, children first, each with its own events. */
  protected override async deleteRow(change: Change, row: Snapshot): Promise<void> {
    const storage = await lockTree(change, this.$entity);
    const descendants = this.#tree().keepsChildren ? [] : await storage.descendants(row);
    for (const descendant of descendants.toReversed()) {
      await (await this.tmpInstance().$fill({ snapshot: descendant, related: new Map() })).forceDelete();
    }
    const leaf = await change.lock(this.$entity, row);
    await super.deleteRow(change, leaf);
    await storage.close(leaf);
  }

  /** A copy stands right after its original, without the subtree. */
  protected override saveCopy(copy: this, data: Fields): Promise<this> {
    return copy.insertRightOf(this, data);
  }

  #tree(): Tree {
    const { tree } = this.$entity;
    if (tree) return tree;
    throw new ValidationError(`${this.getName()} has neither lft and rgt, nor a parent key.`);
  }

  #id(): string {
    this.$row();
    return this.getId() ?? '';
  }

  #nodes(tree: NonNullable<Description['tree']>): this {
    return this.tmpInstance().orm({ tree });
  }

  async #family(): Promise<Collection<this>> {
    return (await this.getParent())?.getChildren() ?? this.getRoots();
  }

  #step(direction: -1 | 1): Promise<this> {
    return this.$write('move', async () => {
      const family = await this.#family();
      const neighbour = family[family.findIndex((node) => node.equals(this)) + direction];
      if (neighbour) await this.moveTo(direction < 0 ? 'before' : 'after', neighbour);
    });
  }

  #insert(placement: Placement, data?: Fields): Promise<this> {
    if (this.exists())
      return Promise.reject(new ValidationError('This record is in the tree already. Move it instead.'));
    this.#placement = placement;
    return this.save(data);
  }

  /** The anchor as it is now: the instance that named it may have been loaded before other moves. */
  async #fresh(change: Change, { position, anchor }: Placement): Promise<Placement> {
    return { position, anchor: anchor && (await change.lock(this.$entity, anchor)) };
  }

  /** The place that a changed parent field asks for. The field itself is then left to the move. */
  async #askedPlacement(): Promise<Placement | undefined> {
    const { parent } = this.#tree();
    const wanted = parent ? this.$attributes.changes().get(parent) : this.$extras.get('$parent');
    if (wanted === undefined) return undefined;
    if (parent) this.$attributes.unset(parent);
    const id = new Input(wanted, parent?.name ?? '$parent').optionalText();
    const anchor = id === undefined ? undefined : await this.tmpInstance().find(id);
    if (anchor || id === undefined || id === '0') return { position: 'lastChild', anchor: anchor?.$row() };
    throw new NotFoundError(`${this.getName()} has no record ${id} to be the parent.`);
  }

  /** Nested sets come in this order by themselves; parent keys give only the order of siblings. */
  #inTreeOrder(nodes: Collection<this>): Collection<this> {
    const tree = this.#tree();
    if (tree.kind === 'nested') return nodes;
    const text = (node: this, name: string) => String(node.$row().get(findColumn(this.$entity, name)?.name ?? name));
    const keys = new Set(nodes.map((node) => text(node, tree.key.name)));
    const isTop = (node: this) =>
      !keys.has(text(node, tree.parent.name)) || text(node, tree.parent.name) === text(node, tree.key.name);
    const byParent = groupBy(
      nodes.filter((node) => !isTop(node)),
      (node) => text(node, tree.parent.name),
    );
    const ordered = new Collection<this>();
    for (const pending = nodes.filter(isTop).toReversed(); pending.length > 0;) {
      ordered.push(at(pending.splice(-1), 0));
      pending.push(...(byParent.get(text(at(ordered, -1), tree.key.name)) ?? []).toReversed());
    }
    return ordered;
  }
}
