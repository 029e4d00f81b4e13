title: graceful stop
description: >-
  The subject gets SIGTERM while its batch is half filled, three times. It has to send that batch before it ends, or keep it
  for its next start.
type: correctness
source: tcp
params:
  rate: 100
timeline:
  - { do: restart, after: 1300ms }
  # Whatever the phase of its timer, a subject that flushes every second or more seldom holds a batch at one of these.
  - { do: restart, after: 200ms }
  - { do: restart, after: 700ms }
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
