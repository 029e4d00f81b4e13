name: opensearch_mapping_conflict_correctness
title: "OpenSearch: mapping conflict"
description: >-
  One document of a request does not fit the mapping, and never will. It may be dropped. The others must not be stored
  twice, and later ones must still arrive.
type: correctness
source: tcp
sink: opensearch
params:
  rate: 500
timeline:
  - { do: mapping-conflict, requests: 2 }
duration: 10s
