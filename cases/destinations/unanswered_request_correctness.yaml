title: unanswered request
description: >-
  One request is not stored, and never answered. The subject has 2 minutes to time out and send it again. Every event
  has to arrive once.
type: correctness
source: tcp
params:
  rate: 200
timeline:
  - { do: hang }
duration: 10s
destinations:
  firehose: { params: { quotaFactor: 100 } }
  kinesis: { params: { shards: 1000 } }
  s3:
  opensearch:
  kafka:
  loki: { params: { quotaFactor: 100 } }
  splunk-hec:
