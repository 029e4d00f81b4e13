name: kafka_source_crash_correctness
title: "From Kafka: crash in an outage"
description: >-
  The sink is down for longer than a consumer waits to commit, and then the subject is killed. No offset may have been
  committed past an undelivered event.
type: correctness
source: kafka
sink: [http, otlp-http]
params:
  rate: 500
timeline:
  - { do: sink-down, after: 1s }
  - { do: crash, after: 6s }
  - { do: sink-up }
delivery: at-least-once
duration: 10s
