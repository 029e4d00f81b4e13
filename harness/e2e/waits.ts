/**
 * A trial that runs beside others ticks and polls less often, as wake-ups are most of the CPU that a light one takes. It
 * may also stand still for a while. A test that shortens the quiet time has a shipper with no slow timer.
 */
export function waitsOf(context, waits) {
  const given = { ...(waits?.quietMs && { flushMs: waits.quietMs }), ...waits };
  return context.task.concurrent ? { tickMs: 10, pollMs: 50, stallMs: 20_000, ...given } : given;
}
