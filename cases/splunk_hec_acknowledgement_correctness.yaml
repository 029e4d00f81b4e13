name: splunk_hec_acknowledgement_correctness
title: "Splunk HEC: indexer acknowledgement"
description: >-
  A request gets a 200, and is never indexed. The subject has to learn that from the missing acknowledgement, and send
  it again.
type: correctness
source: tcp
sink: splunk-hec
features: [indexer-acks]
params:
  rate: 500
  indexerAcks: 1
timeline:
  - { do: not-indexed }
duration: 10s
