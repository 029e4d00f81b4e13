name: kafka_source_restart_correctness
title: "From Kafka: restart"
description: >-
  The subject is stopped gracefully, and started again. It has to go on from the offsets that it committed.
type: correctness
source: kafka
sink: [http, otlp-http]
params:
  rate: 500
timeline:
  - { do: restart, after: 2s }
delivery: at-least-once
duration: 10s
