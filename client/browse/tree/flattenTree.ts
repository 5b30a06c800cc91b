import type { Item } from '../../../shared/replies.ts';

export interface TreeNode {
  id: string;
  item: Item;
  /** From its root down to its parent. */
  ancestors: string[];
  /** Its neighbours under the same parent, as far as they are loaded. */
  previous?: string;
  next?: string;
  hasChildren: boolean;
  open: boolean;
  /** The open nodes whose loaded children end with this row although they have more, innermost first. */
  unfinished: TreeNode[];
}

/** What has been loaded under an open node. */
export interface Children {
  items: Item[];
  more: boolean;
}

/** The rows of a tree from top to bottom. */
export function flattenTree(roots: Item[], opened: Map<string, Children>): TreeNode[] {
  const nodes: TreeNode[] = [];
  const seen = new Set<string>();
  const visit = (items: Item[], above: string[]) => {
    items.forEach((item, index) => {
      const id = item.$id ?? '';
      // Just after a move, one reply may have a node in its old place and another in its new.
      if (seen.has(id)) return;
      seen.add(id);
      const hasChildren = Number(item.$children) > 0;
      const children = hasChildren ? opened.get(id) : undefined;
      const [previous, next] = [items[index - 1]?.$id ?? undefined, items[index + 1]?.$id ?? undefined];
      const node: TreeNode = {
        id,
        item,
        ancestors: above,
        previous,
        next,
        hasChildren,
        open: !!children,
        unfinished: [],
      };
      nodes.push(node);
      visit(children?.items ?? [], [...above, id]);
      if (children?.more) nodes.at(-1)?.unfinished.push(node);
    });
  };
  visit(roots, []);
  return nodes;
}
