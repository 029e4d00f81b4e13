name: file_last_line_correctness
title: Last line with no line end
description: >-
  A file ends with no line end, is rotated, and is later deleted. Its last line has to arrive, once.
type: correctness
source: file
sink: [tcp, http]
otherSinks: [otlp-http]
params:
  rate: 200
  lanes: 2
timeline:
  - { do: last-line, after: 2s }
duration: 10s
