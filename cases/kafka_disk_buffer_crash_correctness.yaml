name: kafka_disk_buffer_crash_correctness
title: "Kafka: crash with a disk buffer"
description: >-
  The broker goes away, and the subject is killed. What was only queued in its producer must still be in its disk
  buffer.
type: correctness
source: tcp
sink: kafka
features: [disk-buffer]
params:
  rate: 1k
timeline:
  - { do: sink-down, after: 1s }
  - { do: kill, after: 3s, delay: 3s }
  - { do: sink-up, after: 1s }
delivery: at-least-once
duration: 10s
