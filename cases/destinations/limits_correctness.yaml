title: limits
description: >-
  Bursts of tiny events, of large ones and of multi-byte text. No request may break a limit, and all must arrive.
type: correctness
source: tcp
params:
  rate: 2k
  lanes: 1
events:
  - { count: 3k, bytes: 48 }
  # 500 of these are more than a request to Firehose or Kinesis may hold, and more than a part of an upload has to.
  - { count: 600, bytes: 24KiB }
  # Three times as many bytes as characters.
  - { count: 400, bytes: 9KiB, fill: "日本語のログ" }
duration: 10s
destinations:
  firehose: { params: { quotaFactor: 100 } }
  kinesis: { params: { shards: 1000, quotaFactor: 10 } }
  s3:
  opensearch:
  kafka:
  loki:
    # With the default quota, under which a push of more than 6 MiB never passes.
    events:
      - { count: 3500, bytes: 48 }
      - { count: 300, bytes: 24KiB }
      - { count: 200, bytes: 3KiB, fill: "日本語のログ" }
  splunk-hec:
