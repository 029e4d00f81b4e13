title: throughput
description: >-
  Lines over TCP, as fast as the subject takes them. The destination has quota to spare, and a mock holds each answer
  for 20 ms.
type: performance
subjects: [tenzir]
source: tcp
params:
  eventBytes: 256
  serviceTimeMs: 20
duration: 60s
destinations:
  firehose: { subjects: [reference], params: { quotaFactor: 100 } }
  kinesis: { params: { shards: 1000, quotaFactor: 10 } }
  s3:
  opensearch:
  kafka: { params: { serviceTimeMs: 0 } }
  loki: { params: { quotaFactor: 100 } }
  splunk-hec:
