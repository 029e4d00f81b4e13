//go:build processors.k8sattributes

package main

import "github.com/open-telemetry/opentelemetry-collector-contrib/processor/k8sattributesprocessor"

func init() { processors = append(processors, k8sattributesprocessor.NewFactory()) }
