name: disk_buffer_crash_correctness
title: Crash with events in a disk buffer
description: >-
  While the TCP sink is down, the subject is killed, 3 s after it read its last event. All that it read has to
  survive.
type: correctness
subjects: [reference]
source: tcp
sink: tcp
otherSinks: [http, otlp-http]
features: [disk-buffer]
params:
  rate: 2k
timeline:
  - { do: sink-down }
  - { do: kill, after: 2s, delay: 3s }
  - { do: sink-up, after: 1s }
delivery: at-least-once
duration: 10s
