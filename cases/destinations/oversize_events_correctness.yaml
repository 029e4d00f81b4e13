title: oversize events
description: >-
  A few events above the destination's limit. Their neighbours must all arrive, once.
type: correctness
source: tcp
params:
  rate: 500
  lanes: 1
events:
  - { count: 400 }
  - { bytes: oversize, fill: "€" }
  - { count: 400 }
  - { bytes: oversize }
duration: 10s
destinations:
  firehose: { params: { quotaFactor: 100 } }
  kinesis: { params: { shards: 1000 } }
  kafka:
  loki: { params: { quotaFactor: 100 } }
  splunk-hec:
