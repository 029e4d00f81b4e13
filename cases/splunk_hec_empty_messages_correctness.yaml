name: splunk_hec_empty_messages_correctness
title: "Splunk HEC: empty messages"
description: >-
  Blank lines among others. The collector stores nothing of a request after a blank event, so what followed has to
  come again, and what went before must not.
type: correctness
source: tcp
sink: splunk-hec
params:
  rate: 500
events:
  - { count: 50 }
  - { blank: true }
duration: 10s
