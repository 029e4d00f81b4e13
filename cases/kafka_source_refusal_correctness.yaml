name: kafka_source_refusal_correctness
title: "From Kafka: a refused request"
description: >-
  The sink refuses one request for its credentials, and takes the next. No later commit may skip the events of that
  request.
type: correctness
source: kafka
sink: [http, otlp-http]
params:
  rate: 500
timeline:
  - { do: expired-credentials, after: 1s }
duration: 10s
