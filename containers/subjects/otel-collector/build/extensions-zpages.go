//go:build extensions.zpages

package main

import "go.opentelemetry.io/collector/extension/zpagesextension"

func init() { extensions = append(extensions, zpagesextension.NewFactory()) }
