name: kafka_source_throughput
title: "From Kafka: throughput"
description: >-
  Lines from the four partitions of a topic, to HTTP, as fast as the subject reads them.
type: performance
subjects: [tenzir]
source: kafka
sink: [http, otlp-http]
params:
  eventBytes: 256
duration: 60s
