name: cloudwatch_peak_throughput
title: Peak throughput to CloudWatch
description: >-
  Lines over TCP to each CloudWatch endpoint, answered at once, with the concurrency and batches that suit the subject
  best within the limits.
type: performance
subjects: [tenzir]
source: tcp
sink: cloudwatch
params:
  endpoint: [put, ndjson, json, hlc, otlp]
  eventBytes: 256
duration: 60s
