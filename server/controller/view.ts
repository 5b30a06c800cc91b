import type { ControllerContainer } from './controller.ts';
import type { Export } from './export-data.ts';

/** How many characters a format gathers before it sends them. A write for each row would cost more than the row. */
export const PIECE_LENGTH = 32 * 1024;

/**
 * Renders rows in one format. Its file is named after the format: `View/Cities/Geojson.ts`.
 * It hears `onBefore<Task>` and `onAfter<Task>(reply)`, and may change the reply.
 */
export class View {
  static contentType = 'application/json';
  static extension = 'json';

  readonly container: ControllerContainer;

  constructor(container: ControllerContainer) {
    this.container = container;
  }

  /** Yields the file piece by piece. */
  async *render({ columns, items }: Export): AsyncIterable<string | Uint8Array> {
    let [text, separator] = ['[', '\n'];
    for await (const item of items) {
      text += separator + JSON.stringify(Object.fromEntries(columns.map((column) => [column, item[column] ?? null])));
      separator = ',\n';
      if (text.length < PIECE_LENGTH) continue;
      yield text;
      text = '';
    }
    yield text + (separator === '\n' ? ']\n' : '\n]\n');
  }
}
