apiVersion: v2
name: lqn-operator
description: Solves capacity models in Jobs, and writes the predictions into their status
type: application
version: 0.2.0
appVersion: 0.2.0
# Sweeps need backoffLimitPerIndex. The -0 admits versions such as 1.29.0-eks-1.
kubeVersion: ">=1.29.0-0"
keywords: [capacity-planning, queueing, performance]
