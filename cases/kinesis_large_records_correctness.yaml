name: kinesis_large_records_correctness
title: "Kinesis: large records"
description: >-
  Events of 2 MiB, to a stream that allows them. All must arrive.
type: correctness
source: tcp
sink: kinesis
params:
  rate: 200
  lanes: 1
  shards: 1000
  quotaFactor: 10
  maxRecordBytes: 4MiB
events:
  - { count: 300 }
  - { bytes: 2000KiB }
duration: 10s
