name: cloudwatch_outage_correctness
title: CloudWatch outage
description: >-
  Server errors, connections reset after their batch was stored, then the port closed for a while. Nothing may be
  lost, and only what was stored with no answer may come twice.
type: correctness
subjects: [tenzir]
source: tcp
sink: cloudwatch
params:
  endpoint: [put, ndjson, json, hlc, otlp]
  rate: 2k
timeline:
  - { do: error-500 }
  - { do: error-503 }
  - { do: reset, requests: 2 }
  - { do: sink-down, after: 1s }
  - { do: sink-up, after: 3s }
delivery: at-least-once
duration: 10s
