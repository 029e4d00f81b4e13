//go:build extensions.basicauth

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/extension/basicauthextension"

func init() { extensions = append(extensions, basicauthextension.NewFactory()) }
