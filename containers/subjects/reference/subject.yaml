name: reference
version: 1.0.0
description: A small, correct shipper on Node. It shows that a case can be passed, and is never ranked.
baseline: true
supports:
  sources: [tcp, http, file, netflow, otlp-http, otlp-grpc, container-logs]
  sinks:
    - cloudwatch-put
    - cloudwatch-ndjson
    - cloudwatch-json
    - cloudwatch-hlc
    - cloudwatch-otlp
    - tcp
    - http
    - otlp-http
    - otlp-grpc
    - blackhole
  transforms:
    [regex-mask, parse-syslog, parse-timestamp, set-field, filter-route, unwrap-json, add-attribute, join-multiline]
  features: [disk-buffer, reload, fan-out]
tried: { version: 1.0.0, as: script }
config: config.json.liquid
process:
  command: [node, "{{ helpersDir }}/reference.mjs", "{{ configFile }}"]
