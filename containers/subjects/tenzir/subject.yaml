name: tenzir
version: 6.20.0
description: A pipeline engine for security data, programmed in its own language, TQL.
homepage: https://tenzir.com
supports:
  sources: [tcp, http, netflow, kafka]
  sinks:
    [
      cloudwatch-put,
      cloudwatch-ndjson,
      cloudwatch-json,
      cloudwatch-hlc,
      tcp,
      http,
      blackhole,
      kinesis,
      s3,
      opensearch,
      kafka,
      loki,
      splunk-hec,
    ]
  transforms: [regex-mask, parse-syslog, parse-timestamp, set-field, filter-route, unwrap-json]
  features: [fan-out, raw-endpoint]
  except:
    - sink: cloudwatch-otlp
      reason: to_amazon_cloudwatch has no OTLP method.
    - sink: firehose
      reason: Tenzir 6.20.0 has no operator for Firehose.
    - sink: loki
      transform: parse-timestamp
      reason: to_fluent_bit gives each event the time at which it is sent.
    - sink: [otlp-http, otlp-grpc]
      reason: Tenzir 6.20.0 accepts OTLP, but has no operator that sends it.
    - transform: filter-route
      sink: [cloudwatch-put, cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc, http]
      reason: The template routes errors only to a TCP sink.
    - source: file
      reason: from_file does not tail. With watch, it reads a file that has grown again from its start.
    - feature: disk-buffer
      reason: A pipeline has no disk queue. Storing events with import and export needs a node.
    - feature: reload
      reason: A pipeline is read once, when it starts.
ignores:
  - { parameter: parallel, sink: [s3, kafka, loki] }
  - { parameter: batchSize, sink: [s3, opensearch, kafka, loki, splunk-hec] }
config: pipeline.tql.liquid
env:
  # Without it, Tenzir skips the default profile of a credentials file.
  AWS_PROFILE: default
process:
  command: [tenzir, -f, "{{ configFile }}"]
  versionArgs: ["version | select version | write_lines"]
  package:
    pypi: tenzir
    path: tenzir/bundled/libexec/tenzir-engine
    formerPaths: [tenzir/bundled/bin/tenzir]
    sha256:
      linux-x64: f42006ada3280bbd2bdf1c378588ca0873bc96520cb4b1d3f255325151f44c41
      linux-arm64: 92e5a66c4a85deec3e13d44ead8bd8998ab3953dcc097b8bc59266d09bd23910
docker:
  image: "ghcr.io/tenzir/tenzir:v{{ version }}"
  command: [tenzir, -f, "{{ configFile }}"]
tried:
  version: 6.20.0
  as: package
findings:
  - case:
      [
        cloudwatch_throttling_correctness,
        cloudwatch_long_throttling_correctness,
        cloudwatch_partial_throttling_correctness,
      ]
    sink: cloudwatch-put
    after: throttle
    cause: >-
      PutLogEvents throttles with status 400 and a ThrottlingException. Tenzir 6.20.0 retries 429 and 5xx but not that,
      so the first throttled request ends the pipeline.
  - case: [cloudwatch_expired_credentials_correctness, cloudwatch_deleted_stream_correctness]
    sink: cloudwatch-put
    after: [expired-credentials, delete-stream]
    cause: >-
      Any status 400 from PutLogEvents ends a pipeline of Tenzir 6.20.0. It neither retries with an expired token nor
      creates a missing stream.
  - case: cloudwatch_outage_correctness
    after: sink-down
    cause: >-
      Tenzir 6.20.0 retries server errors and resets, but a refused connection ends the pipeline. to_amazon_cloudwatch
      has no retry setting.
  - case: cloudwatch_address_change_correctness
    after: address-change
    cause: >-
      to_amazon_cloudwatch of Tenzir 6.20.0 looks its endpoint's name up only when it starts. Once that address refuses
      a connection, the pipeline ends.
  - case: cloudwatch_credential_rotation_correctness
    sink: cloudwatch-put
    after: rotate-keys
    cause: >-
      Tenzir 6.20.0 goes on with the old keys after its credentials file has changed, and the first request that is
      refused ends the pipeline. It reads the file's default profile only if `AWS_PROFILE` or `aws_iam` names it.
    cure: Use a role, whose keys it renews.
  - case: http_odd_answers_correctness
    sink: http
    after: too-large
    cause: >-
      A 413 ends a pipeline of Tenzir 6.20.0. to_http neither splits that request nor goes on without it.
    cure: Keep each request under the sink's limit, with a smaller `window`.
  - case: fan_out_correctness
    cause: >-
      A refused connection on one output ends the whole pipeline of Tenzir 6.20.0, so the other output loses its events
      too.
  - case: tcp_overload_correctness
    cause: >-
      Tenzir 6.20.0 holds the sender back only once it has queued more than the case's 512 MiB. With 2 GiB it passes.
  - case:
      [
        opensearch_outage_correctness,
        opensearch_throttling_correctness,
        opensearch_cut_requests_correctness,
        opensearch_unanswered_request_correctness,
        opensearch_partial_failure_correctness,
        opensearch_mapping_conflict_correctness,
        opensearch_request_too_large_correctness,
      ]
    cause: >-
      Any failed request or document ends a pipeline of Tenzir 6.20.0 with to_opensearch.
  - case:
      [
        splunk_hec_outage_correctness,
        splunk_hec_throttling_correctness,
        splunk_hec_cut_requests_correctness,
        splunk_hec_unanswered_request_correctness,
        splunk_hec_partial_failure_correctness,
      ]
    cause: >-
      to_splunk of Tenzir 6.20.0 drops a batch that is refused, and a request with no answer ends the pipeline.
  - case: [kinesis_outage_correctness, kinesis_quota_correctness]
    cause: >-
      A refused connection, or records that stay throttled through a few retries, end a pipeline of Tenzir 6.20.0.
  - case: kinesis_large_records_correctness
    cause: >-
      Tenzir 6.20.0 skips a record of over 1 MiB, although the stream reports a higher limit.
  - case: s3_access_denied_correctness
    cause: >-
      to_s3 of Tenzir 6.20.0 drops an object whose upload is denied access.
  - case: s3_outage_correctness
    cause: >-
      When a connection is reset in the middle of a part, Tenzir 6.20.0 sends the part again with a wrong checksum, and
      loses the object. Whether a run meets this depends on timing.
  - case:
      [
        loki_limits_correctness,
        loki_oversize_events_correctness,
        loki_quota_correctness,
        loki_unanswered_request_correctness,
      ]
    cause: >-
      Tenzir 6.20.0 reaches Loki through to_fluent_bit. That sends nothing more after an event of 4 KiB or more, and
      does not time out a request within 2 minutes.
  - case: kafka_oversize_events_correctness
    cause: >-
      A record that is too large ends a pipeline of Tenzir 6.20.0.
  - case: [kafka_source_crash_correctness, kafka_source_refusal_correctness]
    cause: >-
      from_kafka of Tenzir 6.20.0 commits the offsets of events that it has read and not yet delivered.
defaults:
  - case: [cloudwatch_empty_messages_correctness, cloudwatch_empty_batch_correctness]
    sink: cloudwatch-put
    after: blank
    fault: >-
      Tenzir 6.20.0 sends a blank line as an empty message. PutLogEvents refuses the whole batch for it, and that error
      ends the pipeline.
    cure: read_lines skip_empty=true
check:
  format: tenzir
  signs: ['\.tql$', '\bto_amazon_cloudwatch\b']
