name: s3_multipart_correctness
title: "S3: multipart uploads under faults"
description: >-
  Enough data for uploads in several parts, while requests fail, lose their answers, and get a 200 that holds an
  error. Every object has to be made, whole.
type: correctness
source: tcp
sink: s3
params:
  rate: 8k
  eventBytes: 1KiB
timeline:
  - { do: error-in-200, after: 1s }
  - { do: error-500 }
  - { do: reset }
  - { do: disconnect }
delivery: at-least-once
duration: 10s
