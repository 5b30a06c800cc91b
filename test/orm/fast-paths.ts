import { onTestFinished } from 'vitest';
import { fastPathChannel } from '../../server/orm/paging/tuning.ts';

/** Fills with the name of each fast path that is taken from now until the test ends. */
export function fastPathsTaken() {
  const taken = new Set();
  const note = (path) => taken.add(path);
  fastPathChannel.subscribe(note);
  onTestFinished(() => fastPathChannel.unsubscribe(note));
  return taken;
}

/** A model that takes its tiny table to be of this size, and switches ways where `tuning` says. */
export function modelAtScale(site, name, { size, tuning }) {
  const container = site.container();
  container.internals.reader.tuning = tuning;
  const model = container.model(name);
  model.$entity.table.size = size;
  return model;
}
