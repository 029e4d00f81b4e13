name: cloudwatch-agent
version: 1.300071.0b1720
description: >-
  AWS's own agent, which tails files into CloudWatch Logs. Neither its image nor its whole program has been run. The
  template was tried on its logfile input and cloudwatchlogs output, built alone from the source of 1.300071.0.
homepage: https://github.com/aws/amazon-cloudwatch-agent
supports:
  sources: [file]
  sinks: [cloudwatch-put]
  transforms: [join-multiline]
  except:
    - source: container-logs
      reason: It has no parser for CRI lines, so it would send their prefixes and leave long lines in parts.
ignores: [batchSize]
config: agent.toml.liquid
env:
  CWAGENT_USAGE_DATA: "false"
process:
  command: [amazon-cloudwatch-agent, -config, "{{ configFile }}"]
  installFolders: [/opt/aws/amazon-cloudwatch-agent/bin]
  versionArgs: [-version]
docker:
  image: "amazon/cloudwatch-agent:{{ version }}"
  command: [/opt/aws/amazon-cloudwatch-agent/bin/amazon-cloudwatch-agent, -config, "{{ configFile }}"]
tried:
  version: 1.300071.0
  as: local build
  except:
    - reason: >-
        Only its logfile input and cloudwatchlogs output have been run, in a small program with its config reader, and
        without its entity store and usage statistics.
    - transform: join-multiline
      reason: It has not been run with a pattern for the first line of a record.
findings:
  - case: file_to_cloudwatch_correctness
    cause: >-
      When a file is renamed, the agent 1.300071.0 stops that file's queue without emptying it, so the file's last
      lines can be lost. Whether a run meets this depends on timing.
defaults:
  - case: file_to_cloudwatch_correctness
    fault: Of the files that match a pattern, the agent starts to tail only the newest, so it can miss whole files.
    cure: Set `publish_multi_logs` to true. Each file then has a log stream of its own.
