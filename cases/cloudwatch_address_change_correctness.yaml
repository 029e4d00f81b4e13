name: cloudwatch_address_change_correctness
title: Address change and failing look-ups
description: >-
  The sink's name moves to a new address, and the old one stops. Later, look-ups fail for 4 s. Every event has to
  arrive.
type: correctness
subjects: [tenzir]
source: tcp
sink: cloudwatch-put
params:
  rate: 500
timeline:
  - { do: address-change, after: 1s }
  - { do: dns-down, after: 1s, for: 4s }
delivery: at-least-once
duration: 10s
