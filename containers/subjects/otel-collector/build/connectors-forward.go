//go:build connectors.forward

package main

import "go.opentelemetry.io/collector/connector/forwardconnector"

func init() { connectors = append(connectors, forwardconnector.NewFactory()) }
