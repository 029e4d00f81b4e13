title: over the quota
description: >-
  The load is above the destination's default rate limit, so some records are throttled. All have to arrive in the
  end, once.
type: correctness
source: tcp
params:
  eventBytes: 4KiB
  rate: 2k
duration: 10s
destinations:
  firehose:
  kinesis: { params: { shards: 1, eventBytes: 256, rate: 1500 } }
  loki:
