name: forward_disk_buffer_crash_correctness
title: "From Forward: crash with a disk buffer"
description: >-
  While the sink is down, the subject is killed in mid-flow, with no pause. All that it acknowledged has to survive.
type: correctness
subjects: [reference]
source: forward
sink: http
otherSinks: [otlp-http]
features: [disk-buffer]
params:
  rate: 2k
timeline:
  - { do: sink-down }
  - { do: crash, after: 1s }
  - { do: sink-up }
delivery: at-least-once
duration: 10s
