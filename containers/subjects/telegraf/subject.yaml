name: telegraf
version: 1.39.3
description: InfluxData's plugin-driven agent for metrics and logs, written in Go.
homepage: https://www.influxdata.com/time-series-platform/telegraf/
supports:
  sources: [tcp, http, file, container-logs, netflow, kafka]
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
  transforms: [regex-mask, parse-syslog, parse-timestamp, set-field, filter-route, unwrap-json, join-multiline]
  features: [disk-buffer, reload, tls]
  except:
    - sink:
        [
          cloudwatch-ndjson,
          cloudwatch-json,
          cloudwatch-hlc,
          tcp,
          http,
          kinesis,
          s3,
          opensearch,
          kafka,
          loki,
          splunk-hec,
        ]
      feature: tls
      reason: Its template names a CA file only for PutLogEvents.
    - { sink: firehose, reason: It has no output for Firehose. }
    - sink: [cloudwatch-otlp, otlp-http, otlp-grpc]
      reason: Its opentelemetry output sends metrics only.
    - transform: [parse-syslog, filter-route, unwrap-json]
      sink:
        &not-tcp [
          cloudwatch-put,
          cloudwatch-ndjson,
          cloudwatch-json,
          cloudwatch-hlc,
          http,
          kinesis,
          s3,
          opensearch,
          kafka,
          loki,
          splunk-hec,
        ]
      reason: &only-tcp The template writes fields only to a TCP sink.
    - transform: set-field
      sink:
        [
          cloudwatch-put,
          cloudwatch-ndjson,
          cloudwatch-json,
          cloudwatch-hlc,
          kinesis,
          s3,
          opensearch,
          kafka,
          loki,
          splunk-hec,
        ]
      reason: The template writes an added field only to a TCP or HTTP sink.
    - source: netflow
      sink: *not-tcp
      reason: *only-tcp
    - source: container-logs
      sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
      reason: The template names one log stream on this endpoint, and each container needs its own.
    - transform: join-multiline
      sink: [tcp, http, s3]
      reason: The template writes bare lines to this sink, which would part a record again.
# An output writes one batch at a time.
ignores: [parallel]
config: telegraf.conf.liquid
env:
  # cloudwatch_logs has no retry setting, and loses a batch that the AWS SDK gives up on: by default after 3 attempts.
  AWS_MAX_ATTEMPTS: "100"
  # Nor has it a setting for a CA.
  SSL_CERT_FILE: "{{ sink.caFile }}"
process:
  command: [telegraf, --config, "{{ configFile }}"]
  versionArgs: [--version]
  archive:
    url: "https://dl.influxdata.com/telegraf/releases/telegraf-{{ version }}_linux_{{ arch }}.tar.gz"
    checksums: "https://dl.influxdata.com/telegraf/releases/telegraf-{{ version }}_linux_{{ arch }}.tar.gz.DIGESTS"
    path: "telegraf-{{ version }}/usr/bin/telegraf"
    fetched: false
  go:
    module: github.com/influxdata/telegraf
    sum: h1:SauZnzw7fZPkMNFq+GxazjPr7MyGl1/saEYxxKKvdyU=
    package: ./cmd/telegraf
    # With `custom`, only the plugins named here are compiled.
    tags:
      - custom
      - inputs.http_listener_v2
      - inputs.kafka_consumer
      - inputs.netflow
      - inputs.socket_listener
      - inputs.syslog
      - inputs.tail
      - outputs.cloudwatch_logs
      - outputs.discard
      - outputs.http
      - outputs.kafka
      - outputs.kinesis
      - outputs.loki
      - outputs.opensearch
      - outputs.remotefile
      - outputs.socket_writer
      - processors.converter
      - processors.override
      - processors.parser
      - processors.regex
      - processors.rename
      - processors.strings
      - parsers.grok
      - parsers.json
      - parsers.value
      - serializers.json
      - serializers.template
docker:
  image: "telegraf:{{ version }}-alpine"
  command: [/usr/bin/telegraf, --config, "{{ configFile }}"]
tried:
  version: 1.39.3
  as: module
defaults:
  - source: container-logs
    case: container_logs_rotation_correctness
    fault: A slow sink holds tail back, and it misses each file that is rotated away meanwhile.
    cure: a max_undelivered_lines as large as metric_buffer_limit. Each rotation can still cost a few lines.
  - case: cloudwatch_invalid_utf8_correctness
    sink: cloudwatch-put
    after: invalid-utf8
    fault: >-
      The cloudwatch_logs output of Telegraf 1.39.3 measures a batch before invalid UTF-8 is repaired. The repaired batch
      is over the limit, and is refused on every attempt.
    cure: Add a `strings` processor with `valid_utf8`, whose `replacement` is one byte.
  - case: [kafka_cut_requests_correctness, kafka_disk_buffer_crash_correctness]
    sink: kafka
    fault: >-
      The kafka output of Telegraf 1.39.3 repeats records after a cut connection, and Telegraf does not start while the
      broker is down.
    cure: >-
      Set `idempotent_writes`, and `startup_error_behavior` to `retry`.
  - case: splunk_hec_empty_messages_correctness
    sink: splunk-hec
    fault: >-
      Splunk stores nothing after a blank event, and Telegraf 1.39.3 does not send the rest again.
    cure: >-
      Keep blank lines out with `metricpass`.
  - case: http_odd_answers_correctness
    sink: http
    after: too-large
    fault: >-
      The http output of Telegraf 1.39.3 sends a batch that gets a 413 again for ever, and later batches wait behind it.
    cure: >-
      Set `non_retryable_statuscodes` to `[413]`. That batch is then dropped, so keep `metric_batch_size` small enough.
  - case: reload_in_retry_correctness
    after: [reload, sighup]
    fault: >-
      On SIGHUP, Telegraf 1.39.3 tries one last write, and then starts with empty buffers. If that write fails, all that
      waited in memory is lost.
    cure: Set `buffer_strategy` to `disk_write_through`, with a `buffer_directory`.
  - case: cloudwatch_certificate_renewal_correctness
    sink: cloudwatch-put
    after: renew-certificate
    fault: Telegraf 1.39.3 reads its CA file only once. A new CA needs a restart, which loses a buffer in memory.
    cure: >-
      Set `buffer_strategy` to `disk_write_through`, with a `buffer_directory`. Raise `AWS_MAX_ATTEMPTS` too, as a batch
      leaves the buffer once its attempts are used up.
findings:
  - case:
      [cloudwatch_batch_limits_correctness, cloudwatch_invalid_utf8_correctness, cloudwatch_oversize_events_correctness]
    sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
    cause: >-
      The http output of Telegraf 1.39.3 batches by count and has no cap on bytes. A metric_batch_size that suits usual
      lines makes requests over 1 MiB in a burst of larger ones.
  - case: cloudwatch_timestamps_correctness
    sink: cloudwatch-put
    cause: >-
      The cloudwatch_logs output of Telegraf 1.39.3 does not split a batch that spans more than 24 hours, so it is
      refused. The output keeps it, but divides its timestamps by a million again on each attempt, so it is never stored.
  - case: [cloudwatch_deleted_stream_correctness, cloudwatch_expired_credentials_correctness]
    sink: cloudwatch-put
    after: [delete-stream, expired-credentials]
    cause: >-
      When a write fails, the cloudwatch_logs output of Telegraf 1.39.3 keeps the batch, but divides its timestamps by a
      million again on the next attempt. CloudWatch then drops the events as too old.
  - case: cloudwatch_credential_rotation_correctness
    sink: cloudwatch-put
    after: rotate-keys
    cause: >-
      Telegraf 1.39.3 reads its credentials file only when it starts. Its cloudwatch_logs output reports a refused
      batch as written, so the events leave the buffer, and a restart loses them.
    cure: Use a role, whose keys it renews.
  - case: [cloudwatch_unanswered_request_correctness, cloudwatch_idle_connection_correctness]
    sink: cloudwatch-put
    after: [hang, idle-forget]
    cause: >-
      The cloudwatch_logs output of Telegraf 1.39.3 sets no timeout on a request, and writes one batch at a time. One
      request that is never answered stops all that follow.
  - case:
      - tcp_to_tcp_persistent_restart_correctness
      - tcp_to_tcp_persistent_performance
      - disk_buffer_crash_correctness
      - disk_buffer_performance
    cause: >-
      Telegraf 1.39.3 does not start while its TCP sink is down: it tries once more after 15 s, and exits.
      startup_error_behavior has no effect on socket_writer.
  - case: disk_buffer_power_cut_correctness
    after: power-cut
    cause: >-
      With `buffer_disk_sync = false`, which the template sets, a power cut can damage an entry of the buffer. Telegraf
      1.39.3 panics when it reads that entry, and the entry stays in the buffer.
    cure: >-
      Leave `buffer_disk_sync` at its default, true. It then syncs after each event, so it needs a fast disk or a low rate.
  - case: disk_buffer_full_disk_correctness
    after: disk-full
    cause: >-
      Telegraf 1.39.3 drops each event that it cannot write to its buffer on disk, and does not hold its input back. It
      logs this as a buffer overflow, and does not name the disk.
  - case: file_last_line_correctness
    source: file
    after: last-line
    cause: >-
      tail in Telegraf 1.39.3 waits for a line's end, with no time limit. When the file is renamed, it opens the new one
      and leaves that line unsent.
  - case: tcp_overload_correctness
    cause: >-
      socket_listener never holds the sender back, so the output's buffer grows until memory runs out. A lower
      metric_buffer_limit would drop events instead.
  - case: [container_logs_long_lines_correctness, container_logs_multiline_correctness]
    cause: >-
      Telegraf 1.39.3 has no parser for CRI lines. The multiline setting of tail joins lines that follow each other in
      a file, so a line of the other stream that falls between two parts is joined in their place.
  - case: container_logs_rotation_correctness
    cause: >-
      When a file is renamed, tail in Telegraf 1.39.3 opens the new one without reading the old one's last lines. It
      may also take the new, shorter file for a truncated one first, and then reads it twice.
  - case: container_logs_throughput
    cause: >-
      Once a file is large enough to be rotated, tail in Telegraf 1.39.3 may read the first lines of the new one twice.
      Not every run meets this.
  - case: [kinesis_partial_failure_correctness, kinesis_quota_correctness, kinesis_limits_correctness]
    cause: >-
      The kinesis output of Telegraf 1.39.3 drops the records that fail, and a whole request that is refused. It batches
      by count alone.
  - case: s3_overwrite_correctness
    cause: >-
      Weir's template names each object by the second of its events. When the remotefile output of Telegraf 1.39.3
      uploads one name twice, the second upload can lack the events of the first. Not every run meets this.
  - case: [kinesis_unanswered_request_correctness, s3_unanswered_request_correctness]
    cause: >-
      These outputs of Telegraf 1.39.3 do not time out a request within 2 minutes.
  - case:
      [
        opensearch_partial_failure_correctness,
        opensearch_mapping_conflict_correctness,
        opensearch_throttling_correctness,
        opensearch_outage_correctness,
        opensearch_cut_requests_correctness,
      ]
    cause: >-
      When any document fails, the opensearch output of Telegraf 1.39.3 sends the whole batch again, with no ids. With a
      mapping conflict it does so for ever.
  - case: [opensearch_request_too_large_correctness, loki_limits_correctness, loki_quota_correctness]
    cause: >-
      Telegraf 1.39.3 batches by count alone, and never splits a batch that is too large.
  - case: splunk_hec_partial_failure_correctness
    cause: >-
      The http output of Telegraf 1.39.3 does not read invalid-event-number, and sends the stored events again.
check:
  format: telegraf
  signs: ["^telegraf", '^\s*\[\[outputs\.']
