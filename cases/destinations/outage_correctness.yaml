title: outage
description: >-
  Server errors, connections reset after their batch was stored, then the port closed for a while. Nothing may be
  lost, and only what was stored with no answer may come twice.
type: correctness
source: tcp
params:
  rate: 1k
timeline:
  - { do: error-500 }
  - { do: error-503 }
  - { do: reset, requests: 2 }
  - { do: sink-down, after: 1s }
  - { do: sink-up, after: 3s }
delivery: at-least-once
duration: 10s
destinations:
  firehose: { params: { quotaFactor: 100 } }
  kinesis: { params: { shards: 1000 } }
  s3:
  opensearch:
  kafka:
  loki: { params: { quotaFactor: 100 } }
  splunk-hec:
