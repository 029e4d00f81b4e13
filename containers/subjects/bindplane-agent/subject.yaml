# The options of the components from the Collector's contrib repository are not confirmed at its version, 0.151.
name: bindplane-agent
version: 1.99.0
description: Bindplane's distribution of the OpenTelemetry Collector, standing alone.
homepage: https://github.com/observIQ/bindplane-otel-collector
supports:
  sources: [tcp, file, container-logs, otlp-http, otlp-grpc]
  sinks:
    - http
    - otlp-http
    - otlp-grpc
    - blackhole
    - cloudwatch-ndjson
    - cloudwatch-json
    - cloudwatch-hlc
    - cloudwatch-put
    - cloudwatch-otlp
  transforms: [regex-mask, parse-syslog, parse-timestamp, set-field, unwrap-json, add-attribute, join-multiline]
  features: [disk-buffer]
  except:
    - { sink: tcp, reason: It has no exporter of plain lines. Its syslog exporter puts a header before each. }
    - source: [otlp-http, otlp-grpc]
      transform: parse-timestamp
      reason: The template parses times only in lines.
    - sink: [cloudwatch-put, cloudwatch-hlc]
      transform: [parse-syslog, set-field, unwrap-json]
      reason: Its template sends only the body to this endpoint.
    - { sink: blackhole, feature: disk-buffer, reason: Its nop exporter has no queue. }
    - source: container-logs
      sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc, cloudwatch-otlp]
      reason: The template names one log stream on this endpoint, and each container needs its own.
config: config.yaml.liquid
process:
  command: [observiq-otel-collector, --config, "{{ configFile }}"]
  installFolders: [/opt/observiq-otel-collector]
  versionArgs: [--version]
docker:
  image: "observiq/bindplane-agent:{{ version }}"
  command: [/collector/observiq-otel-collector, --config, "{{ configFile }}"]
check: { format: otel-collector }
