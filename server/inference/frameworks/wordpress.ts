import { isTimeZone } from '../../database/moments.ts';
import type { Meaning } from '../../orm/meaning.ts';
import { tableWith, type Framework } from './conventions.ts';

/** A site has either a zone's name or a number of hours. */
function zoneOf(name: string | undefined, hours: number): string {
  const clock = new Date(Math.abs(hours || 0) * 3_600_000).toISOString().slice(11, 16);
  return name && isTimeZone(name) ? name : `${hours < 0 ? '-' : '+'}${clock}`;
}

export const wordpress: Framework = (tables, lookedUp) => {
  // The shortest is the main site's, in a network of several.
  const marker = tableWith(
    tables.toSorted((one, other) => one.name.length - other.name.length),
    /posts$/,
    'post_author',
    'post_date_gmt',
  );
  if (!marker) return undefined;
  const prefix = marker.name.slice(0, -'posts'.length);
  const options = tables.find(({ name }) => name === `${prefix}options`);
  const option = new Map((options ? lookedUp(options) : []).map(([name, value]) => [name, value]));
  const zone = zoneOf(option.get('timezone_string'), Number(option.get('gmt_offset')));
  const stamps = (on: 'created' | 'modified', ...columns: string[]) =>
    columns.flatMap((column): [string, Meaning][] => [
      [column, { stamp: { on, clock: { zone } } }],
      [`${column}_gmt`, { utcOf: { column, zone }, isBookkeeping: true }],
    ]);
  const [kept, openOrClosed] = [{ isBookkeeping: true }, { states: ['open', 'closed'] }];
  const toPosts = Object.fromEntries(
    ['order_id', 'product_id', 'variation_id', 'coupon_id'].map((name) => [name, 'posts']),
  );
  const hasOrders = tables.some(({ name }) => name === `${prefix}wc_orders`);
  return {
    name: 'WordPress',
    marker: marker.name,
    prefix,
    tucked: /^actionscheduler_|_lookup$/,
    central: ['posts', 'users', 'comments', 'terms', 'options', 'wc_orders'],
    hash: '$P$B',
    storesEmptyText: true,
    lookup: options && {
      table: options,
      columns: ['option_name', 'option_value'],
      where: 'option_name',
      among: ['home', 'siteurl', 'timezone_string', 'gmt_offset'],
    },
    tables: {
      '*': {
        links: {
          ...toPosts,
          ...(hasOrders && { order_id: 'wc_orders' }),
          customer_id: 'wc_customer_lookup',
          link_owner: 'users',
        },
        columns: {
          ...Object.fromEntries([
            ...stamps('created', 'post_date', 'comment_date', 'date_created'),
            ...stamps('modified', 'post_modified', 'date_modified'),
          ]),
          order_key: { secret: 'token' },
        },
      },
      posts: {
        label: 'post_title',
        aliases: { title: 'post_title', slug: 'post_name' },
        grid: ['ID', 'post_title', 'post_type', 'post_status', 'post_author', 'post_date', 'comment_count'],
        links: { post_author: 'users', post_parent: 'posts' },
        columns: {
          post_name: { label: 'Slug' },
          post_status: { states: ['publish', 'draft', 'pending', 'private', 'future', 'trash'] },
          post_type: { states: ['post', 'page', 'attachment'] },
          post_password: { hash: 'none' },
          comment_status: openOrClosed,
          ping_status: openOrClosed,
          guid: {
            ...kept,
            generate: undefined,
            fromKey: `${option.get('home') ?? option.get('siteurl') ?? ''}/?p={id}`,
          },
          ...Object.fromEntries(
            ['to_ping', 'pinged', 'post_content_filtered', 'post_mime_type', 'menu_order'].map((name) => [name, kept]),
          ),
        },
      },
      users: {
        aliases: { title: 'user_login', slug: 'user_nicename' },
        label: 'display_name',
        columns: { user_registered: { stamp: { on: 'created' } }, user_status: kept, user_nicename: { label: 'Slug' } },
      },
      comments: {
        label: 'comment_author',
        grid: [
          'comment_ID',
          'comment_author',
          'comment_content',
          'comment_post_ID',
          'comment_approved',
          'comment_date',
        ],
        links: { comment_parent: 'comments' },
        columns: { comment_approved: { states: ['1', '0', 'spam', 'trash'] } },
      },
      options: { label: 'option_name' },
      terms: { aliases: { title: 'name' } },
      term_taxonomy: { title: 'Taxonomies', label: 'taxonomy', links: { parent: 'terms' } },
      term_relationships: { links: { object_id: 'posts' } },
      wc_orders: { links: { customer_id: 'users', parent_order_id: 'wc_orders' } },
      wc_order_stats: { links: { parent_id: 'posts' } },
      wc_category_lookup: { links: { category_id: 'terms', category_tree_id: 'terms' } },
      ...Object.fromEntries(
        ['post', 'user', 'comment', 'term'].map((noun) => [
          `${noun}meta`,
          { title: `${noun} meta`, label: 'meta_key' },
        ]),
      ),
    },
  };
};
