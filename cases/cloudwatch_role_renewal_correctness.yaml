name: cloudwatch_role_renewal_correctness
title: Keys of a role that expire
description: >-
  The shipper assumes a role through STS, and its keys expire after 20 s. It has to get new ones, and every event has
  to arrive once.
type: correctness
subjects: [tenzir]
source: tcp
sink: cloudwatch-put
params:
  rate: 500
timeline:
  - { do: renew-role }
duration: 10s
