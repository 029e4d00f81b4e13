//go:build processors.redaction

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/processor/redactionprocessor"

func init() { processors = append(processors, redactionprocessor.NewFactory()) }
