name: otlp_partial_throttling_correctness
title: Every second OTLP request throttled
description: >-
  Every second request is throttled, at a rate at which a shipper splits a batch into several requests. It has to send
  the refused requests again, and only those.
type: correctness
subjects: [reference]
source: otlp-http
sink: otlp-http
params:
  rate: 25k
timeline:
  - { do: throttle, share: 50%, requests: 6, after: 1s }
delivery: at-least-once
duration: 6s
