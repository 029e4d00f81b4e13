name: file_same_header_correctness
title: Files that begin alike
description: >-
  Each new file begins with the same header, which is longer than 1 KiB. Every line has to arrive once.
type: correctness
source: file
sink: [tcp, http]
otherSinks: [otlp-http]
params:
  rate: 300
  lanes: 3
timeline:
  - { do: same-header, after: 2s }
duration: 10s
