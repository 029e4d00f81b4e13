name: fluent-bit
version: 5.1.1
description: A small log and metrics shipper in C, and the one that AWS ships for containers.
homepage: https://fluentbit.io
supports:
  sources: [tcp, http, file, container-logs, otlp-http, otlp-grpc, kafka, forward]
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
    - regex-mask
    - parse-syslog
    - parse-timestamp
    - set-field
    - filter-route
    - unwrap-json
    - add-attribute
    - join-multiline
  features: [disk-buffer, reload, tenants]
  otherLogFormats: [docker]
  except:
    - source: netflow
      reason: It has no NetFlow input.
    - source: [http, otlp-http, otlp-grpc, kafka, forward]
      transform: [parse-syslog, parse-timestamp, filter-route, unwrap-json]
      reason: Its template parses in the input, and the http, opentelemetry, kafka and forward inputs take none.
    - source: [tcp, http, otlp-http, otlp-grpc]
      transform: join-multiline
      reason: Its template joins only lines that come from files.
    - source: container-logs
      sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc, cloudwatch-otlp]
      reason: Its template names one log stream for these endpoints, and creates none.
    - source: container-logs
      transform: [parse-syslog, parse-timestamp, filter-route, unwrap-json]
      reason: Its template parses in the input, where the CRI parser takes the place of any other.
ignores:
  - parameter: batchSize
    sink:
      [
        cloudwatch-put,
        cloudwatch-ndjson,
        cloudwatch-json,
        cloudwatch-hlc,
        firehose,
        kinesis,
        s3,
        opensearch,
        kafka,
        loki,
        splunk-hec,
      ]
  - { parameter: parallel, sink: s3 }
httpContentType: application/json
tls: [cloudwatch-put, firehose, kinesis]
config: fluent-bit.yaml.liquid
process:
  command: [fluent-bit, -c, "{{ configFile }}"]
  installFolders: [/opt/fluent-bit/bin]
  versionArgs: [--version]
docker:
  image: "fluent/fluent-bit:{{ version }}"
  command: [/fluent-bit/bin/fluent-bit, -c, "{{ configFile }}"]
tried: { version: 5.1.1, as: local build }
findings:
  - case:
      [
        ndjson_throughput,
        json_throughput,
        hlc_throughput,
        cloudwatch_peak_throughput,
        cloudwatch_batch_limits_correctness,
      ]
    sink: [cloudwatch-ndjson, cloudwatch-json, cloudwatch-hlc]
    after: large
    cause: >-
      The http output of Fluent Bit 5.1.1 posts a whole chunk, of up to 2 MB, and no setting caps its bytes or events.
      CloudWatch refuses a request over 1 MiB, and the chunk is dropped.
  - case: [cloudwatch_batch_limits_correctness, cloudwatch_invalid_utf8_correctness]
    sink: cloudwatch-otlp
    after: large
    cause: >-
      The opentelemetry output of Fluent Bit 5.1.1 batches by count and has no cap on bytes. A batch_size that suits
      usual lines makes requests over 1 MiB in a burst of larger ones.
  - case: cloudwatch_empty_messages_correctness
    source: tcp
    after: blank
    cause: >-
      The tcp input of Fluent Bit 5.1.1 stops at a blank line, and steps over only one for each later read. The lines
      behind it wait for more input, and are lost if none comes. Whether a run meets this depends on timing.
  - case: cloudwatch_timestamps_correctness
    sink: cloudwatch-otlp
    cause: >-
      The opentelemetry output of Fluent Bit 5.1.1 does not split a batch that spans more than 24 hours, so it is
      refused and dropped.
  - case: cloudwatch_partial_throttling_correctness
    sink: cloudwatch-otlp
    cause: >-
      When a chunk's last request is throttled, the opentelemetry output of Fluent Bit 5.1.1 sends the whole chunk
      again, with the records that were stored. Only a chunk of more than `batch_size` records meets this.
  - case: cloudwatch_deleted_stream_correctness
    sink: cloudwatch-put
    after: delete-stream
    cause: >-
      The cloudwatch_logs output of Fluent Bit 5.1.1 drops a chunk that is answered with ResourceNotFoundException,
      whatever retry_limit says. Only later chunks reach the new stream.
  - case: container_logs_long_lines_correctness
    cause: >-
      The tail input of Fluent Bit 5.1.1 joins the parts of a line for each inode. A line whose parts lie on both sides
      of a rotation goes out as two events. Its other long lines arrive whole.
  - case: container_logs_multiline_correctness
    cause: >-
      Every 2 s, the multiline processor of Fluent Bit 5.1.1 sends each record that it holds, however new its last line
      is. A trace that is being written at that moment is split. Whether a run meets this depends on timing.
  - case:
      [
        firehose_partial_failure_correctness,
        firehose_quota_correctness,
        kinesis_partial_failure_correctness,
        kinesis_quota_correctness,
      ]
    cause: >-
      When one record fails, the Firehose and Kinesis outputs of Fluent Bit 5.1.1 send the whole chunk again, with the
      records that were stored.
  - case: kinesis_large_records_correctness
    cause: >-
      The kinesis_streams output of Fluent Bit 5.1.1 discards a record of over 1 MiB, whatever the stream allows.
  - case: s3_multipart_correctness
    cause: >-
      The s3 output of Fluent Bit 5.1.1 takes any 200 to a completion for success, although it holds an error. After
      failed requests it may also send a small part that is not the last, so that the upload can never be completed.
  - case: opensearch_request_too_large_correctness
    cause: >-
      The opensearch output of Fluent Bit 5.1.1 posts a whole chunk, and never splits one that gets a 413.
  - case: splunk_hec_partial_failure_correctness
    cause: >-
      The splunk output of Fluent Bit 5.1.1 does not read invalid-event-number, and sends the stored events again.
  - case: kafka_disk_buffer_crash_correctness
    cause: >-
      The kafka output of Fluent Bit 5.1.1 counts a chunk as sent once its records are queued in the producer. The chunk
      is then deleted from disk, and a kill loses the queue.
  - case: kafka_oversize_events_correctness
    cause: >-
      At a record that is too large, the kafka output of Fluent Bit 5.1.1 drops the rest of the chunk.
  - case: kafka_source_refusal_correctness
    cause: >-
      Fluent Bit 5.1.1 drops a chunk that gets a 403, and its kafka input commits past it.
  - case: splunk_hec_oversize_events_correctness
    cause: >-
      The splunk output of Fluent Bit 5.1.1 drops a chunk that gets a 400, with the events that followed the invalid
      one.
  - case: disk_buffer_full_disk_correctness
    source: tcp
    after: disk-full
    cause: >-
      When Fluent Bit 5.1.1 cannot create a chunk file, its tcp input discards the lines that it has read, and reads on.
      No setting makes it wait for room.
    cure: Give `storage.path` a volume of its own, with more room than all outputs' `storage.total_limit_size`.
  - case: http_odd_answers_correctness
    sink: http
    after: long-answer
    cause: >-
      The http output of Fluent Bit 5.1.1 has 4 KiB for an answer, with its headers, and no setting gives it more. It
      takes a longer answer for a failure, even a 200, and sends the stored chunk again.
  - case: file_last_line_correctness
    source: file
    after: last-line
    cause: >-
      The tail input of Fluent Bit 5.1.1 sends a line only once its line end has come. When it closes a rotated or
      deleted file, it discards a last line that has none, and logs no warning.
    cure: Make the application end every line.
defaults:
  - case: otlp_partial_throttling_correctness
    sink: [otlp-http, otlp-grpc]
    fault: >-
      The opentelemetry output of Fluent Bit 5.1.1 sends a chunk in requests of 1,000 records, and heeds only the last
      request's result. If the last request succeeds, the records of an earlier one that failed are lost, whatever
      `retry_limit` says. If the last request fails, the stored records are sent again.
    cure: Set `batch_size` on the output above the number of records in a chunk. The server has to take 2 MB or more.
  - case: otlp_grpc_to_otlp_grpc_performance
    sink: otlp-grpc
    fault: >-
      Over gRPC, Fluent Bit 5.1.1 reuses its first connection, but begins HTTP/2 on it a second time, so that request
      fails. If the server leaves the connection open, the chunk waits until `net.io_timeout`.
    cure: Set `net.keepalive` to `off` on the output.
  - case: container_logs_rotation_correctness
    fault: Fluent Bit 5.1.1 drops a chunk whose one retry is throttled too.
    cure: Set `retry_limit` to `no_limits` on the output.
  - case: [container_logs_restart_correctness, file_to_cloudwatch_correctness]
    source: [file, container-logs]
    after: [restart, kill, crash]
    fault: >-
      The tail input of Fluent Bit 5.1.1 saves no positions. Each start skips what was written while it was down or,
      with `read_from_head`, sends all again.
    cure: >-
      Set `db` and `read_from_head` on the input. Set `storage.type` to `filesystem` there too, with a `storage.path` in
      the service, or a crash loses what was read and not yet sent.
  - case: cloudwatch_long_throttling_correctness
    after: [throttle, error-500, error-503, expired-credentials, reset, sink-down]
    fault: Fluent Bit 5.1.1 retries a chunk once, and then drops it.
    cure: Set `retry_limit` to `no_limits` on the output.
  - case: [cloudwatch_oversize_events_correctness, cloudwatch_invalid_utf8_correctness]
    source: tcp
    after: [oversize, long]
    fault: >-
      The tcp input of Fluent Bit 5.1.1 closes a connection whose line outgrows its buffer, and the lines behind it are
      lost.
    cure: Set `buffer_size`, which is in KB, above the longest line.
  - case: container_logs_long_lines_correctness
    source: [file, container-logs]
    after: [oversize, long]
    fault: >-
      The tail input of Fluent Bit 5.1.1 stops reading a file at a line that is longer than its buffer of 32 KB. With
      `skip_long_lines`, it drops that line.
    cure: Set `buffer_max_size` on the input above the longest line.
  - case: cloudwatch_unanswered_request_correctness
    after: [hang]
    fault: Fluent Bit 5.1.1 has no timeout for an answer, so a chunk whose request is never answered is not sent again.
    cure: Set `net.io_timeout` on the output.
  - case: opensearch_partial_failure_correctness
    sink: opensearch
    fault: >-
      When one document fails, the opensearch output of Fluent Bit 5.1.1 sends the whole chunk again.
    cure: >-
      Set `generate_id`, so that the server refuses the copies.
  - case: s3_unanswered_request_correctness
    sink: s3
    fault: >-
      After a timeout, the s3 output of Fluent Bit 5.1.1 sends its retries on the same connection, where no answer can
      come.
    cure: >-
      Set `net.keepalive` to `off`, with a `net.io_timeout`.
check:
  format: fluent-bit
  signs: ["^fluent-?bit", '^\s*\[(input|output)\]', "^pipeline:", '\bname:?\s+"?cloudwatch_logs']
