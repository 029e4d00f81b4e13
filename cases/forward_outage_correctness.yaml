name: forward_outage_correctness
title: "From Forward: outage"
description: >-
  The sink is down for a while. The subject may hold back its acknowledgements, but all that it acknowledged has to
  arrive.
type: correctness
subjects: [reference]
source: forward
sink: http
otherSinks: [otlp-http]
params:
  rate: 2k
timeline:
  - { do: sink-down }
  - { do: sink-up, after: 3s }
delivery: at-least-once
duration: 10s
