name: releases
version: 1.0.0
description: A test shipper that is bound by its CPU. From 1.1.0 it is 15% slower, and 0.9.0 cannot read this config.
supports:
  sources: [tcp]
  sinks: [tcp]
config: config.json.liquid
process:
  command: [node, "{{ subjectDir }}/ship.mjs", "{{ configFile }}", "{{ version }}"]
