name: reference
version: 1.0.0
description: A small, correct shipper on Node. It shows that a case can be passed, and is never ranked.
baseline: true
supports:
  sources: [tcp, http, file, netflow, otlp-http, otlp-grpc, container-logs, kafka, forward]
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
    - firehose
    - kinesis
    - s3
    - opensearch
    - kafka
    - loki
    - splunk-hec
  transforms:
    [regex-mask, parse-syslog, parse-timestamp, set-field, filter-route, unwrap-json, add-attribute, join-multiline]
  features: [disk-buffer, reload, tls, fan-out, indexer-acks, raw-endpoint, tenants]
  otherLogFormats: [docker]
  except:
    - { sink: [tcp, otlp-grpc, kafka], feature: tls, reason: It speaks TLS only over HTTP/1.1. }
    - {
        sink: [s3, kafka],
        transform: join-multiline,
        reason: "It writes bare lines to this sink, which would part a record again.",
      }
tried: { version: 1.0.0, as: script }
config: config.json.liquid
process:
  command: [node, "{{ helpersDir }}/reference.mjs", "{{ configFile }}"]
