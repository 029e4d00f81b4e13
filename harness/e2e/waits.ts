/** A trial that runs beside others ticks and polls less often, as wake-ups are most of the CPU that a light one takes. */
export function waitsOf(context, waits) {
  return context.task.concurrent ? { tickMs: 10, pollMs: 50, ...waits } : waits;
}
