//go:build receivers.syslog

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/receiver/syslogreceiver"

func init() { receivers = append(receivers, syslogreceiver.NewFactory()) }
