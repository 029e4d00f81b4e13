name: opensearch_request_too_large_correctness
title: "OpenSearch: 413"
description: >-
  The server takes only 64 KiB a request, and the subject is not told. It has to send a batch that gets a 413 again in
  smaller ones.
type: correctness
source: tcp
sink: opensearch
params:
  rate: 1k
  lanes: 1
  maxRequestBytes: 64KiB
events:
  - { count: 900 }
  - { count: 100, bytes: 16KiB }
duration: 10s
