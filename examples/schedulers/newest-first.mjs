// The newest thread steps until it ends or cannot step, so a woken subscriber runs before its publisher goes on.
//
//   raylab run examples/relay.ray --scheduler examples/schedulers/newest-first.mjs

/** @type {import('raylab').SchedulerFactory} */
export default function newestFirst() {
  const threads = [];
  let chosen = 0;
  return {
    add(thread) {
      threads.push(thread);
    },
    remove() {
      threads.splice(chosen, 1);
    },
    next() {
      chosen = threads.length - 1;
      return threads[chosen];
    },
  };
}
