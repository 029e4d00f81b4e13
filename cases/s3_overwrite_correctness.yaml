name: s3_overwrite_correctness
title: "S3: keys that collide"
description: >-
  Answers are slow, so that uploads overlap, and the subject is started again, twice. No object may take the key of an
  earlier one that held other events.
type: correctness
source: tcp
sink: s3
params:
  rate: 2k
timeline:
  - { do: slow, requests: 2, delay: 2s }
  - { do: restart, after: 2s }
  - { do: restart, after: 3s }
delivery: at-least-once
duration: 10s
