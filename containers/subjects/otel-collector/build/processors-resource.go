//go:build processors.resource

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/processor/resourceprocessor"

func init() { processors = append(processors, resourceprocessor.NewFactory()) }
