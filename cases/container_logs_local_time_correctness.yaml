name: container_logs_local_time_correctness
title: Times with a local offset
description: >-
  The node is 9 hours east of UTC, and containerd's times say so. Every event has to be stored once, under the right
  time.
type: correctness
source: container-logs
sink: cloudwatch-put
otherSinks: [otlp-http, http]
params:
  lanes: 4
  rate: 400
timeline:
  - { do: local-time }
duration: 10s
