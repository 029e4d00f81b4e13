name: http_odd_answers_correctness
title: Odd answers from a proxy
description: >-
  For a while each, stored requests get a 200 in plain text, and a 200 of 1 MiB. Then two get a 502 in HTML, and one a
  413 for as long as it is sent whole. Nothing may be sent twice, or for ever.
type: correctness
source: tcp
sink: http
otherSinks: [otlp-http]
params:
  rate: 500
timeline:
  - { do: text-answer, for: 3s }
  - { do: long-answer, for: 3s }
  - { do: proxy-error, requests: 2 }
  - { do: too-large }
duration: 10s
