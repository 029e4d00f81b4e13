name: routing
version: 1.0.0
description: A test shipper that reads a little of Fluent Bit's classic syntax, with several inputs and outputs.
supports:
  sources: [tcp]
  sinks: [http]
config: config.conf.liquid
process:
  command: [node, "{{ subjectDir }}/ship.mjs", "{{ configFile }}"]
check:
  format: fluent-bit
