/** For trials that run beside others. At the usual tick, wake-ups are most of the CPU that a light trial takes. */
export const SHARED_HOST_WAITS = { tickMs: 10 };
