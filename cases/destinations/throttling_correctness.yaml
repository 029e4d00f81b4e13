title: throttling
description: >-
  Some requests are throttled, in the destination's own way. Nothing may be lost or repeated.
type: correctness
source: tcp
params:
  rate: 1k
timeline:
  - { do: throttle, requests: 1 }
  # One more than the AWS SDKs retry by themselves.
  - { do: throttle, requests: 3, after: 1500ms }
duration: 10s
destinations:
  firehose: { params: { quotaFactor: 100 } }
  kinesis: { params: { shards: 1000 } }
  s3:
  opensearch:
  kafka:
  loki: { params: { quotaFactor: 100 } }
  splunk-hec:
