name: forward_throughput
title: "From Forward: throughput"
description: Lines in Fluentd's Forward protocol, to HTTP. Only what the subject acknowledged counts as sent.
type: performance
subjects: [reference]
source: forward
sink: http
otherSinks: [otlp-http]
params:
  lanes: 8
