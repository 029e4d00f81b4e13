name: disk_buffer_full_disk_correctness
title: Full disk under a disk buffer
description: >-
  While the sink is down, the buffer's disk is full for 6 s. The shipper may hold its input back, and must not discard
  what it takes.
type: correctness
source: tcp
sink: http
otherSinks: [otlp-http]
features: [disk-buffer]
params:
  rate: 500
timeline:
  - { do: sink-down }
  - { do: disk-full, after: 2s, for: 6s }
  - { do: sink-up, after: 2s }
delivery: at-least-once
duration: 15s
