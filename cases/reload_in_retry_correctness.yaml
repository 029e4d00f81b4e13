name: reload_in_retry_correctness
title: Reload while a batch is retried
description: >-
  SIGHUP comes twice in a row. Then the config changes, and SIGHUP comes while requests are answered 503. The reloads
  have to end, nothing may be lost, and later events need the new value.
type: correctness
source: tcp
sink: http
otherSinks: [otlp-http]
transform: set-field
features: [reload]
params:
  rate: 500
timeline:
  - { do: sighup, after: 1s, times: 2 }
  - { do: error-503, after: 2s, for: 5s, overlap: true }
  - { do: reload, after: 200ms, rest: 2s }
delivery: at-least-once
duration: 15s
