name: file_partial_lines_correctness
title: Lines written in parts
description: >-
  A line is written in two parts, 200 ms apart, and another 2 s apart. Then the file is emptied, and its writer keeps
  its offset, which leaves zero bytes. Every line has to arrive whole.
type: correctness
source: file
sink: [tcp, http]
otherSinks: [otlp-http]
params:
  rate: 200
  lanes: 2
timeline:
  - { do: split-line, after: 1s, delay: 200ms }
  - { do: split-line, delay: 2s }
  - { do: truncate-keep-offset, after: 1s }
delivery: at-least-once
duration: 10s
