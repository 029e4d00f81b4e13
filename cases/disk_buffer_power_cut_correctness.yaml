name: disk_buffer_power_cut_correctness
title: Power cut with events in a disk buffer
description: >-
  While the sink is down, the power fails twice. The newest bytes of the buffer are zeroed, and then cut off. The
  shipper has to start, and deliver all but what was in those bytes.
type: correctness
source: tcp
sink: http
otherSinks: [otlp-http]
features: [disk-buffer]
params:
  rate: 500
timeline:
  - { do: sink-down }
  - { do: power-cut, after: 4s, delay: 3s, damage: zero }
  - { do: power-cut, after: 4s, delay: 3s, damage: cut }
  - { do: sink-up, after: 1s }
delivery: at-least-once
duration: 25s
