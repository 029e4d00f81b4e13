name: cloudwatch_idle_connection_correctness
title: Idle connections
description: >-
  The load rests twice. First the sink closes the idle connections after 6 s, and then a middlebox forgets them in
  silence. Every event has to arrive.
type: correctness
subjects: [tenzir]
source: tcp
sink: cloudwatch-put
params:
  rate: 500
timeline:
  - { do: idle-close, after: 1s, delay: 6s }
  - { do: idle-forget, after: 1s, delay: 2s }
delivery: at-least-once
duration: 15s
