/** What follows the marker in a record of several lines. Seeded log text ends its last line. */
export const TRACES = {
  java: [
    "ERROR OrderController - could not place the order",
    'java.lang.IllegalStateException: no connection in the pool "primary"',
    "\tat com.example.orders.OrderStore.save(OrderStore.java:87)",
    "\tat com.example.orders.OrderController.place(OrderController.java:41)",
    "\tat java.base/java.lang.Thread.run(Thread.java:840)",
    "Caused by: java.net.SocketTimeoutException: Connect timed out",
    "\tat java.base/sun.nio.ch.NioSocketImpl.connect(NioSocketImpl.java:602)",
    "\t... 3 more",
    "\tSuppressed: java.io.IOException: ",
  ],
  python: [
    "ERROR could not price the cart",
    "Traceback (most recent call last):",
    '  File "/app/carts/views.py", line 58, in total',
    "    return sum(price(item) for item in cart)",
    "           ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^",
    '  File "/app/carts/prices.py", line 12, in price',
    "    raise ValueError(reason)",
    "ValueError: ",
  ],
  go: [
    "panic: runtime error: index out of range [3] with length 3",
    "",
    "goroutine 18 [running]:",
    "main.(*server).lookup(0xc00012e000, {0x7a1c40, 0x3})",
    "\t/app/server.go:112 +0x1d4",
    "created by net/http.(*Server).Serve in goroutine 1",
    "\t/usr/local/go/src/net/http/server.go:3360 +0x485",
    "exit status 2: ",
  ],
};

export type Trace = keyof typeof TRACES;
export const TRACE_NAMES = Object.keys(TRACES) as [Trace, ...Trace[]];
