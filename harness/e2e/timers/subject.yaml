name: timers
version: 1.0.0
description: A test shipper that holds events back in the way that the case's `way` parameter names.
supports:
  sources: [tcp, file, netflow]
  sinks: [cloudwatch-put]
  features: [disk-buffer]
config: config.json.liquid
process:
  command: [node, "{{ subjectDir }}/ship.mjs", "{{ configFile }}"]
