name: fan_out_correctness
title: Two inputs, two outputs, and one of them down
description: >-
  Lines from two TCP inputs go to two CloudWatch outputs. One output is down for 5 s. The other must lose nothing,
  and the one that was down has to catch up.
type: correctness
subjects: [reference]
source: tcp
sink: cloudwatch-put
extraSources: { audit: tcp }
extraSinks: { archive: cloudwatch-put }
features: [fan-out]
params:
  rate: 1000
timeline:
  - { do: sink-down, output: archive }
  - { do: sink-up, after: 5s }
delivery: at-least-once
duration: 10s
