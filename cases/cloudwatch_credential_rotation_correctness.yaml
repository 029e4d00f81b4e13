name: cloudwatch_credential_rotation_correctness
title: New keys in the credentials file
description: >-
  The credentials file gets new keys, and the old ones are refused for good. A shipper that does not read the file
  again is restarted after 60 s. Every event has to arrive.
type: correctness
subjects: [tenzir]
source: tcp
sink: cloudwatch-put
params:
  rate: 500
timeline:
  - { do: rotate-keys }
delivery: at-least-once
duration: 10s
