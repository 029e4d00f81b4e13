name: container_logs_leak_correctness
title: Leaks as containers come and go
description: >-
  Hundreds of containers come and go. The descriptors and the memory of the shipper, measured at rest, must not grow
  with their number.
type: correctness
source: container-logs
sink: cloudwatch-put
otherSinks: [otlp-http, http]
params:
  lanes: 10
  rate: 1k
timeline:
  - { do: turnover }
duration: 10s
