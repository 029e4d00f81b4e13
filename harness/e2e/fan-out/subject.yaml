name: fan-out
version: 1.0.0
description: A test shipper with several inputs and outputs. The parameter `way` says how it shares events among them.
supports:
  sources: [tcp]
  sinks: [http]
  features: [fan-out]
config: config.json.liquid
process:
  command: [node, "{{ subjectDir }}/ship.mjs", "{{ configFile }}"]
