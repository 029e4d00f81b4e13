name: disk_buffer_performance
title: Disk buffer through a stall
description: Lines from TCP to TCP through a disk queue that has to absorb a stall of the sink, and then catch up.
type: performance
subjects: [reference]
source: tcp
sink: tcp
features: [disk-buffer]
params:
  lanes: 8
timeline:
  - { do: stall, after: 500ms, delay: 1s }
