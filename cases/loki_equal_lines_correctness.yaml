name: loki_equal_lines_correctness
title: "Loki: equal lines"
description: >-
  The same line is logged ten times a second. Loki drops an equal line that has the same time, so times in whole
  seconds lose most of them.
type: correctness
source: tcp
sink: loki
params:
  rate: 10
  lanes: 1
events:
  - { equal: true, fill: "connection refused " }
duration: 10s
