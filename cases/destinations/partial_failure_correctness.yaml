title: partial failure
description: >-
  Some records of a request are refused, and the others stored. Those that were refused have to come again, and the
  others must not be stored twice.
type: correctness
source: tcp
params:
  rate: 500
timeline:
  - { do: partial-failure }
  - { do: partial-failure, requests: 3, after: 1500ms }
duration: 10s
destinations:
  firehose: { params: { quotaFactor: 100 } }
  kinesis: { params: { shards: 1000 } }
  opensearch:
  loki: { params: { quotaFactor: 100 } }
  splunk-hec:
