//go:build extensions.bearertokenauth

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/extension/bearertokenauthextension"

func init() { extensions = append(extensions, bearertokenauthextension.NewFactory()) }
