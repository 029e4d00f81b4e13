title: cut requests
description: >-
  Connections are reset before their request is stored: once, and then for a request and its retries. Every event has
  to arrive once.
type: correctness
source: tcp
params:
  rate: 200
timeline:
  - { do: disconnect }
  - { do: disconnect, requests: 4, after: 1500ms }
duration: 10s
destinations:
  firehose: { params: { quotaFactor: 100 } }
  kinesis: { params: { shards: 1000 } }
  s3:
  opensearch:
  kafka:
  loki: { params: { quotaFactor: 100 } }
  splunk-hec:
