name: splunk_hec_raw_correctness
title: "Splunk HEC: raw endpoint"
description: >-
  Lines to the raw endpoint, which parts events only at line ends. Each has to be stored alone.
type: correctness
source: tcp
sink: splunk-hec
features: [raw-endpoint]
params:
  rate: 1k
duration: 10s
