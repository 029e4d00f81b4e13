name: syslog-ng
version: 4.12.0
description: A syslog daemon in C, with parsers, templates and a batching HTTP destination.
homepage: https://www.syslog-ng.com
supports:
  sources: [tcp, file]
  sinks: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc, tcp, http, blackhole]
  transforms: [parse-timestamp, regex-mask, parse-syslog, filter-route, set-field, unwrap-json]
  features: [disk-buffer, reload]
  except:
    - { sink: cloudwatch-put, reason: "PutLogEvents needs SigV4, which http() cannot sign." }
    - { sink: cloudwatch-otlp, reason: "Its OTLP destination speaks only gRPC, and CloudWatch only HTTP." }
    - source: [otlp-http, otlp-grpc]
      reason: Its OTLP source speaks only gRPC, in a separate module that this template does not set up.
    - source: http
      reason: Its HTTP source, webhook(), is a Python module, which this template does not set up.
    - { source: container-logs, reason: The template does not take off CRI prefixes or join the parts of a line. }
    - { transform: join-multiline, reason: The template does not join lines. }
tried: { version: 4.12.0, as: package }
findings:
  - source: file
    case: [file_rotate_truncate_correctness, file_truncate_correctness]
    cause: >-
      In 4.12, wildcard-file() takes a file that has been emptied for a deleted one, and stops following it. file(),
      which takes one fixed name, reads on.
defaults:
  - sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
    case: [cloudwatch_batch_limits_correctness, cloudwatch_invalid_utf8_correctness]
    fault: http() puts no limit on a batch's bytes, and a batch that CloudWatch refuses holds up those behind it.
    cure: batch-bytes() and response-action(400 => drop).
  - sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
    case: cloudwatch_invalid_utf8_correctness
    fault: Escaping its invalid bytes can take a line past the event limit, and its whole batch is refused.
    cure: flags(sanitize-utf8) on the source, and $(substr) around the message.
  - sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
    case: cloudwatch_unanswered_request_correctness
    fault: http() has no timeout, so a request that is never answered stops its worker for good.
    cure: timeout(30) on the destination.
config: syslog-ng.conf.liquid
process:
  command: &command
    - syslog-ng
    - --foreground
    - --stderr
    - --no-caps
    - --cfgfile={{ configFile }}
    - --persist-file={{ dataDir }}/persist
    - --pidfile={{ dataDir }}/pid
    - --control={{ dataDir }}/ctl
  versionArgs: [--version]
docker:
  image: "balabit/syslog-ng:{{ version }}"
  command: *command
