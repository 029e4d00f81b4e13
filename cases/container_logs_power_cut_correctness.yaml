name: container_logs_power_cut_correctness
title: Power cut while tailing containers
description: >-
  The power fails twice, the second time in an outage. The newest bytes of the shipper's own files are zeroed, and
  then cut off. It has to start, and deliver all but what was in the damaged bytes of a buffer.
type: correctness
source: container-logs
sink: cloudwatch-put
otherSinks: [otlp-http, http]
params:
  lanes: 4
  rate: 400
timeline:
  - { do: power-cut, after: 4s, damage: zero }
  - { do: sink-down, after: 4s }
  - { do: power-cut, after: 4s, damage: cut }
  - { do: sink-up, after: 1s }
delivery: at-least-once
duration: 25s
