apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: layeredmodels.capacity.lqn.dev
spec:
  group: capacity.lqn.dev
  names:
    categories:
    - capacity
    kind: LayeredModel
    listKind: LayeredModelList
    plural: layeredmodels
    shortNames:
    - lqn
    singular: layeredmodel
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.summary.throughput
      name: Throughput
      type: string
    - jsonPath: .status.summary.responseTime
      name: Response
      type: string
    - jsonPath: .status.summary.bottleneck
      name: Bottleneck
      type: string
    - jsonPath: .status.headroom.loadFactor
      name: Headroom
      priority: 1
      type: number
    - jsonPath: .status.solver.method
      name: Method
      priority: 1
      type: string
    - jsonPath: .status.conditions[?(@.type=="ObjectivesMet")].status
      name: Objectives
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].reason
      name: Reason
      priority: 1
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        properties:
          apiVersion:
            type: string
          kind:
            type: string
          metadata:
            type: object
          spec:
            properties:
              objectives:
                items:
                  properties:
                    entry:
                      maxLength: 253
                      type: string
                    maxResponseTime:
                      maxLength: 64
                      type: string
                    maxUtilization:
                      type: number
                    minThroughput:
                      maxLength: 64
                      type: string
                    percentile:
                      type: number
                    processor:
                      maxLength: 253
                      type: string
                    station:
                      maxLength: 253
                      type: string
                    task:
                      maxLength: 253
                      type: string
                    workload:
                      maxLength: 253
                      type: string
                  type: object
                maxItems: 1000
                type: array
              processors:
                items:
                  properties:
                    cores:
                      x-kubernetes-int-or-string: true
                    groups:
                      items:
                        properties:
                          cap:
                            type: boolean
                          name:
                            maxLength: 253
                            type: string
                          share:
                            type: number
                        required:
                        - name
                        - share
                        type: object
                      maxItems: 1000
                      type: array
                    name:
                      maxLength: 253
                      type: string
                    replicas:
                      format: int32
                      maximum: 1000000
                      minimum: 1
                      type: integer
                    scheduling:
                      enum:
                      - ProcessorSharing
                      - FCFS
                      - Random
                      - Priority
                      - PreemptivePriority
                      - FairShare
                      type: string
                    speed:
                      type: number
                  required:
                  - name
                  type: object
                maxItems: 20000
                type: array
              requireObjectives:
                type: boolean
              solver:
                properties:
                  maxEvents:
                    format: int64
                    maximum: 1000000000000
                    minimum: 0
                    type: integer
                  maxStates:
                    format: int32
                    maximum: 100000000
                    minimum: 0
                    type: integer
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  noDiagnosis:
                    type: boolean
                  precision:
                    type: number
                  seed:
                    format: int32
                    maximum: 2147483647
                    minimum: 0
                    type: integer
                type: object
              source:
                properties:
                  configMapKeyRef:
                    properties:
                      key:
                        maxLength: 253
                        type: string
                      name:
                        maxLength: 253
                        type: string
                    required:
                    - key
                    - name
                    type: object
                  inline:
                    maxLength: 1048576
                    type: string
                  timeUnit:
                    maxLength: 64
                    type: string
                  variables:
                    additionalProperties:
                      type: number
                    maxProperties: 10000
                    type: object
                type: object
              suspend:
                type: boolean
              tasks:
                items:
                  properties:
                    activities:
                      items:
                        properties:
                          callOrder:
                            enum:
                            - Deterministic
                            - Stochastic
                            type: string
                          calls:
                            items:
                              properties:
                                async:
                                  type: boolean
                                mean:
                                  type: number
                                to:
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 10000
                            type: array
                          delay:
                            maxLength: 64
                            type: string
                          demand:
                            maxLength: 64
                            type: string
                          name:
                            maxLength: 253
                            type: string
                          repliesTo:
                            items:
                              maxLength: 253
                              type: string
                            maxItems: 1000
                            type: array
                          variability:
                            type: number
                        required:
                        - name
                        type: object
                      maxItems: 10000
                      type: array
                    clients:
                      format: int32
                      maximum: 1000000000
                      minimum: 0
                      type: integer
                    cores:
                      x-kubernetes-int-or-string: true
                    demandDistribution:
                      enum:
                      - Pareto
                      - Uniform
                      type: string
                    entries:
                      items:
                        properties:
                          afterReply:
                            items:
                              properties:
                                callOrder:
                                  enum:
                                  - Deterministic
                                  - Stochastic
                                  type: string
                                calls:
                                  items:
                                    properties:
                                      async:
                                        type: boolean
                                      mean:
                                        type: number
                                      to:
                                        maxLength: 253
                                        type: string
                                    required:
                                    - to
                                    type: object
                                  maxItems: 10000
                                  type: array
                                delay:
                                  maxLength: 64
                                  type: string
                                demand:
                                  maxLength: 64
                                  type: string
                                variability:
                                  type: number
                              type: object
                            maxItems: 2
                            type: array
                          arrivalRate:
                            maxLength: 64
                            type: string
                          callOrder:
                            enum:
                            - Deterministic
                            - Stochastic
                            type: string
                          calls:
                            items:
                              properties:
                                async:
                                  type: boolean
                                mean:
                                  type: number
                                to:
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 10000
                            type: array
                          delay:
                            maxLength: 64
                            type: string
                          demand:
                            maxLength: 64
                            type: string
                          forward:
                            items:
                              properties:
                                probability:
                                  type: number
                                to:
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 1000
                            type: array
                          name:
                            maxLength: 253
                            type: string
                          parallelCalls:
                            items:
                              properties:
                                async:
                                  type: boolean
                                mean:
                                  type: number
                                to:
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 1000
                            type: array
                          priority:
                            format: int32
                            maximum: 1000000
                            minimum: -1000000
                            type: integer
                          quorum:
                            format: int32
                            maximum: 1000
                            minimum: 0
                            type: integer
                          role:
                            enum:
                            - Wait
                            - Signal
                            - ReadLock
                            - ReadUnlock
                            - WriteLock
                            - WriteUnlock
                            type: string
                          start:
                            maxLength: 253
                            type: string
                          variability:
                            type: number
                        required:
                        - name
                        type: object
                      maxItems: 10000
                      type: array
                    fanOut:
                      items:
                        properties:
                          replicas:
                            format: int32
                            maximum: 1000000
                            minimum: 1
                            type: integer
                          to:
                            maxLength: 253
                            type: string
                        required:
                        - replicas
                        - to
                        type: object
                      maxItems: 10000
                      type: array
                    flow:
                      items:
                        properties:
                          after:
                            maxLength: 253
                            type: string
                          afterAll:
                            items:
                              maxLength: 253
                              type: string
                            maxItems: 1000
                            type: array
                          afterAny:
                            items:
                              maxLength: 253
                              type: string
                            maxItems: 1000
                            type: array
                          choose:
                            items:
                              properties:
                                probability:
                                  type: number
                                to:
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 1000
                            type: array
                          fork:
                            items:
                              maxLength: 253
                              type: string
                            maxItems: 1000
                            type: array
                          quorum:
                            format: int32
                            maximum: 1000
                            minimum: 0
                            type: integer
                          repeat:
                            items:
                              properties:
                                mean:
                                  type: number
                                to:
                                  maxLength: 253
                                  type: string
                              required:
                              - mean
                              - to
                              type: object
                            maxItems: 1000
                            type: array
                          then:
                            maxLength: 253
                            type: string
                        type: object
                      maxItems: 10000
                      type: array
                    group:
                      maxLength: 253
                      type: string
                    name:
                      maxLength: 253
                      type: string
                    priority:
                      format: int32
                      maximum: 1000000
                      minimum: -1000000
                      type: integer
                    processor:
                      maxLength: 253
                      type: string
                    queueLimit:
                      format: int32
                      maximum: 1000000000
                      minimum: 1
                      type: integer
                    readWriteLock:
                      properties:
                        readers:
                          x-kubernetes-int-or-string: true
                      type: object
                    replicas:
                      format: int32
                      maximum: 1000000
                      minimum: 1
                      type: integer
                    scheduling:
                      enum:
                      - FCFS
                      - Priority
                      - PreemptivePriority
                      - Polling
                      type: string
                    semaphore:
                      properties:
                        startsEmpty:
                          type: boolean
                        tokens:
                          x-kubernetes-int-or-string: true
                      type: object
                    thinkTime:
                      maxLength: 64
                      type: string
                    threads:
                      x-kubernetes-int-or-string: true
                  required:
                  - entries
                  - name
                  type: object
                maxItems: 20000
                type: array
            type: object
          status:
            default: {}
            properties:
              bottleneck:
                properties:
                  holdsUp:
                    items:
                      type: string
                    type: array
                  kind:
                    enum:
                    - Task
                    - Processor
                    - Station
                    - Limit
                    - Lock
                    type: string
                  name:
                    type: string
                  utilization:
                    type: number
                required:
                - kind
                - name
                - utilization
                type: object
              conditions:
                items:
                  properties:
                    lastTransitionTime:
                      format: date-time
                      type: string
                    message:
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      maxLength: 316
                      pattern: ^([a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                maxItems: 8
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              entries:
                items:
                  properties:
                    droppedPerSecond:
                      type: number
                    name:
                      type: string
                    p95Seconds:
                      type: number
                    p99Seconds:
                      type: number
                    responseTimeSeconds:
                      type: number
                    saturated:
                      type: boolean
                    throughput:
                      type: number
                    waitSeconds:
                      type: number
                  required:
                  - name
                  - throughput
                  type: object
                type: array
              headroom:
                properties:
                  limitedBy:
                    type: string
                  loadFactor:
                    type: number
                  loadFactorHalfWidth:
                    type: number
                  message:
                    type: string
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                required:
                - limitedBy
                - loadFactor
                type: object
              history:
                items:
                  properties:
                    bottleneck:
                      type: string
                    generation:
                      format: int64
                      type: integer
                    objectivesMet:
                      type: boolean
                    responseTimeSeconds:
                      type: number
                    throughput:
                      type: number
                  required:
                  - generation
                  type: object
                type: array
              objectives:
                items:
                  properties:
                    limit:
                      type: number
                    message:
                      type: string
                    met:
                      type: boolean
                    name:
                      type: string
                    predicted:
                      type: number
                  required:
                  - limit
                  - message
                  - name
                  type: object
                type: array
              observedGeneration:
                default: -1
                format: int64
                type: integer
              processors:
                items:
                  properties:
                    busyCores:
                      type: number
                    name:
                      type: string
                    utilization:
                      type: number
                  required:
                  - busyCores
                  - name
                  type: object
                type: array
              remedies:
                items:
                  properties:
                    from:
                      x-kubernetes-preserve-unknown-fields: true
                    message:
                      type: string
                    method:
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    nextBottleneck:
                      properties:
                        holdsUp:
                          items:
                            type: string
                          type: array
                        kind:
                          enum:
                          - Task
                          - Processor
                          - Station
                          - Limit
                          - Lock
                          type: string
                        name:
                          type: string
                        utilization:
                          type: number
                      required:
                      - kind
                      - name
                      - utilization
                      type: object
                    path:
                      type: string
                    responseTimeSeconds:
                      type: number
                    throughput:
                      type: number
                    to:
                      x-kubernetes-preserve-unknown-fields: true
                  required:
                  - from
                  - path
                  - to
                  type: object
                type: array
              responseTimeHalfWidth:
                type: number
              responseTimeSeconds:
                type: number
              solvedGeneration:
                format: int64
                type: integer
              solver:
                properties:
                  algorithm:
                    type: string
                  converged:
                    type: boolean
                  inputHash:
                    type: string
                  iterations:
                    format: int64
                    type: integer
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  notes:
                    items:
                      type: string
                    type: array
                  verification:
                    properties:
                      message:
                        type: string
                      responseTimeGap:
                        type: number
                      responseTimeHalfWidth:
                        type: number
                      throughputGap:
                        type: number
                      throughputHalfWidth:
                        type: number
                      verdict:
                        enum:
                        - Agreed
                        - Disagreed
                        - Unchecked
                        type: string
                    required:
                    - message
                    - verdict
                    type: object
                  version:
                    type: string
                required:
                - converged
                - method
                type: object
              summary:
                properties:
                  bottleneck:
                    type: string
                  responseTime:
                    type: string
                  throughput:
                    type: string
                type: object
              tasks:
                items:
                  properties:
                    busyThreads:
                      type: number
                    name:
                      type: string
                    saturated:
                      type: boolean
                    throughput:
                      type: number
                    utilization:
                      type: number
                  required:
                  - busyThreads
                  - name
                  - throughput
                  type: object
                type: array
              throughput:
                type: number
              truncated:
                type: string
              warnings:
                items:
                  type: string
                type: array
              workloads:
                items:
                  properties:
                    name:
                      type: string
                    p95Seconds:
                      type: number
                    p99Seconds:
                      type: number
                    responseTimeHalfWidth:
                      type: number
                    responseTimeSeconds:
                      type: number
                    saturated:
                      type: boolean
                    throughput:
                      type: number
                    throughputHalfWidth:
                      type: number
                  required:
                  - name
                  - throughput
                  type: object
                type: array
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: modelsweeps.capacity.lqn.dev
spec:
  group: capacity.lqn.dev
  names:
    categories:
    - capacity
    kind: ModelSweep
    listKind: ModelSweepList
    plural: modelsweeps
    shortNames:
    - sweep
    singular: modelsweep
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .spec.modelRef.name
      name: Model
      type: string
    - jsonPath: .status.completedPoints
      name: Done
      type: integer
    - jsonPath: .status.totalPoints
      name: Points
      type: integer
    - jsonPath: .status.summary
      name: Best
      type: string
    - jsonPath: .status.conditions[?(@.type=="ObjectivesMet")].status
      name: Objectives
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].reason
      name: Reason
      priority: 1
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        properties:
          apiVersion:
            type: string
          kind:
            type: string
          metadata:
            type: object
          spec:
            properties:
              budget:
                type: number
              goal:
                enum:
                - MinimizeCost
                - MaximizeThroughput
                type: string
              method:
                enum:
                - Auto
                - Analytic
                - Simulation
                - Exact
                type: string
              modelRef:
                properties:
                  kind:
                    enum:
                    - LayeredModel
                    - QueueingModel
                    - WorkflowModel
                    type: string
                  name:
                    maxLength: 253
                    type: string
                required:
                - name
                type: object
              parallelism:
                format: int32
                maximum: 64
                minimum: 1
                type: integer
              parameters:
                items:
                  properties:
                    name:
                      maxLength: 253
                      type: string
                    path:
                      maxLength: 1024
                      type: string
                    range:
                      properties:
                        from:
                          x-kubernetes-preserve-unknown-fields: true
                        points:
                          format: int32
                          maximum: 1000000000
                          minimum: 0
                          type: integer
                        scale:
                          enum:
                          - Linear
                          - Logarithmic
                          type: string
                        step:
                          x-kubernetes-preserve-unknown-fields: true
                        to:
                          x-kubernetes-preserve-unknown-fields: true
                      required:
                      - from
                      - to
                      type: object
                    unitCost:
                      type: number
                    values:
                      items:
                        x-kubernetes-preserve-unknown-fields: true
                      maxItems: 100000
                      type: array
                  type: object
                maxItems: 64
                type: array
              requireObjectives:
                type: boolean
              scenarios:
                items:
                  properties:
                    cost:
                      type: number
                    name:
                      maxLength: 253
                      type: string
                    set:
                      additionalProperties:
                        x-kubernetes-preserve-unknown-fields: true
                      maxProperties: 1000
                      type: object
                  required:
                  - name
                  type: object
                maxItems: 10000
                type: array
              suspend:
                type: boolean
            required:
            - modelRef
            type: object
          status:
            default: {}
            properties:
              best:
                properties:
                  bottleneck:
                    properties:
                      holdsUp:
                        items:
                          type: string
                        type: array
                      kind:
                        enum:
                        - Task
                        - Processor
                        - Station
                        - Limit
                        - Lock
                        type: string
                      name:
                        type: string
                      utilization:
                        type: number
                    required:
                    - kind
                    - name
                    - utilization
                    type: object
                  cost:
                    type: number
                  error:
                    type: string
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  missed:
                    items:
                      type: string
                    type: array
                  objectivesMet:
                    type: boolean
                  parameters:
                    additionalProperties:
                      x-kubernetes-preserve-unknown-fields: true
                    type: object
                  report:
                    additionalProperties:
                      type: number
                    type: object
                  responseTimeSeconds:
                    type: number
                  saturated:
                    type: boolean
                  scenario:
                    type: string
                  throughput:
                    type: number
                  workloads:
                    items:
                      properties:
                        name:
                          type: string
                        p95Seconds:
                          type: number
                        p99Seconds:
                          type: number
                        responseTimeHalfWidth:
                          type: number
                        responseTimeSeconds:
                          type: number
                        saturated:
                          type: boolean
                        throughput:
                          type: number
                        throughputHalfWidth:
                          type: number
                      required:
                      - name
                      - throughput
                      type: object
                    type: array
                type: object
              completedPoints:
                format: int64
                type: integer
              conditions:
                items:
                  properties:
                    lastTransitionTime:
                      format: date-time
                      type: string
                    message:
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      maxLength: 316
                      pattern: ^([a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                maxItems: 8
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              frontier:
                items:
                  properties:
                    bottleneck:
                      properties:
                        holdsUp:
                          items:
                            type: string
                          type: array
                        kind:
                          enum:
                          - Task
                          - Processor
                          - Station
                          - Limit
                          - Lock
                          type: string
                        name:
                          type: string
                        utilization:
                          type: number
                      required:
                      - kind
                      - name
                      - utilization
                      type: object
                    cost:
                      type: number
                    error:
                      type: string
                    method:
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    missed:
                      items:
                        type: string
                      type: array
                    objectivesMet:
                      type: boolean
                    parameters:
                      additionalProperties:
                        x-kubernetes-preserve-unknown-fields: true
                      type: object
                    report:
                      additionalProperties:
                        type: number
                      type: object
                    responseTimeSeconds:
                      type: number
                    saturated:
                      type: boolean
                    scenario:
                      type: string
                    throughput:
                      type: number
                    workloads:
                      items:
                        properties:
                          name:
                            type: string
                          p95Seconds:
                            type: number
                          p99Seconds:
                            type: number
                          responseTimeHalfWidth:
                            type: number
                          responseTimeSeconds:
                            type: number
                          saturated:
                            type: boolean
                          throughput:
                            type: number
                          throughputHalfWidth:
                            type: number
                        required:
                        - name
                        - throughput
                        type: object
                      type: array
                  type: object
                type: array
              nearest:
                properties:
                  bottleneck:
                    properties:
                      holdsUp:
                        items:
                          type: string
                        type: array
                      kind:
                        enum:
                        - Task
                        - Processor
                        - Station
                        - Limit
                        - Lock
                        type: string
                      name:
                        type: string
                      utilization:
                        type: number
                    required:
                    - kind
                    - name
                    - utilization
                    type: object
                  cost:
                    type: number
                  error:
                    type: string
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  missed:
                    items:
                      type: string
                    type: array
                  objectivesMet:
                    type: boolean
                  parameters:
                    additionalProperties:
                      x-kubernetes-preserve-unknown-fields: true
                    type: object
                  report:
                    additionalProperties:
                      type: number
                    type: object
                  responseTimeSeconds:
                    type: number
                  saturated:
                    type: boolean
                  scenario:
                    type: string
                  throughput:
                    type: number
                  workloads:
                    items:
                      properties:
                        name:
                          type: string
                        p95Seconds:
                          type: number
                        p99Seconds:
                          type: number
                        responseTimeHalfWidth:
                          type: number
                        responseTimeSeconds:
                          type: number
                        saturated:
                          type: boolean
                        throughput:
                          type: number
                        throughputHalfWidth:
                          type: number
                      required:
                      - name
                      - throughput
                      type: object
                    type: array
                type: object
              observedGeneration:
                default: -1
                format: int64
                type: integer
              points:
                items:
                  properties:
                    bottleneck:
                      properties:
                        holdsUp:
                          items:
                            type: string
                          type: array
                        kind:
                          enum:
                          - Task
                          - Processor
                          - Station
                          - Limit
                          - Lock
                          type: string
                        name:
                          type: string
                        utilization:
                          type: number
                      required:
                      - kind
                      - name
                      - utilization
                      type: object
                    cost:
                      type: number
                    error:
                      type: string
                    method:
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    missed:
                      items:
                        type: string
                      type: array
                    objectivesMet:
                      type: boolean
                    parameters:
                      additionalProperties:
                        x-kubernetes-preserve-unknown-fields: true
                      type: object
                    report:
                      additionalProperties:
                        type: number
                      type: object
                    responseTimeSeconds:
                      type: number
                    saturated:
                      type: boolean
                    scenario:
                      type: string
                    throughput:
                      type: number
                    workloads:
                      items:
                        properties:
                          name:
                            type: string
                          p95Seconds:
                            type: number
                          p99Seconds:
                            type: number
                          responseTimeHalfWidth:
                            type: number
                          responseTimeSeconds:
                            type: number
                          saturated:
                            type: boolean
                          throughput:
                            type: number
                          throughputHalfWidth:
                            type: number
                        required:
                        - name
                        - throughput
                        type: object
                      type: array
                  type: object
                type: array
              reportColumns:
                items:
                  type: string
                type: array
              search:
                properties:
                  message:
                    type: string
                  proven:
                    type: boolean
                  simulatedPoints:
                    format: int64
                    type: integer
                required:
                - message
                - proven
                - simulatedPoints
                type: object
              solvedGeneration:
                format: int64
                type: integer
              solver:
                properties:
                  algorithm:
                    type: string
                  converged:
                    type: boolean
                  inputHash:
                    type: string
                  iterations:
                    format: int64
                    type: integer
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  notes:
                    items:
                      type: string
                    type: array
                  verification:
                    properties:
                      message:
                        type: string
                      responseTimeGap:
                        type: number
                      responseTimeHalfWidth:
                        type: number
                      throughputGap:
                        type: number
                      throughputHalfWidth:
                        type: number
                      verdict:
                        enum:
                        - Agreed
                        - Disagreed
                        - Unchecked
                        type: string
                    required:
                    - message
                    - verdict
                    type: object
                  version:
                    type: string
                required:
                - converged
                - method
                type: object
              summary:
                type: string
              totalPoints:
                format: int64
                type: integer
              truncated:
                type: string
              warnings:
                items:
                  type: string
                type: array
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: queueingmodels.capacity.lqn.dev
spec:
  group: capacity.lqn.dev
  names:
    categories:
    - capacity
    kind: QueueingModel
    listKind: QueueingModelList
    plural: queueingmodels
    shortNames:
    - qn
    singular: queueingmodel
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.summary.throughput
      name: Throughput
      type: string
    - jsonPath: .status.summary.responseTime
      name: Response
      type: string
    - jsonPath: .status.summary.bottleneck
      name: Bottleneck
      type: string
    - jsonPath: .status.headroom.loadFactor
      name: Headroom
      priority: 1
      type: number
    - jsonPath: .status.solver.method
      name: Method
      priority: 1
      type: string
    - jsonPath: .status.solver.algorithm
      name: Algorithm
      priority: 1
      type: string
    - jsonPath: .status.conditions[?(@.type=="ObjectivesMet")].status
      name: Objectives
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].reason
      name: Reason
      priority: 1
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        properties:
          apiVersion:
            type: string
          kind:
            type: string
          metadata:
            type: object
          spec:
            properties:
              admissionOrder:
                enum:
                - FCFS
                - Skipping
                type: string
              classes:
                items:
                  properties:
                    arrivalRate:
                      maxLength: 64
                      type: string
                    clients:
                      type: number
                    demands:
                      additionalProperties:
                        maxLength: 64
                        type: string
                      maxProperties: 10000
                      type: object
                    locks:
                      additionalProperties:
                        enum:
                        - Exclusive
                        - Shared
                        type: string
                      maxProperties: 1000
                      type: object
                    maxConcurrent:
                      x-kubernetes-int-or-string: true
                    name:
                      maxLength: 253
                      type: string
                    overlap:
                      additionalProperties:
                        type: number
                      maxProperties: 10000
                      type: object
                    priority:
                      format: int32
                      type: integer
                    routing:
                      items:
                        properties:
                          from:
                            maxLength: 253
                            type: string
                          probability:
                            type: number
                          to:
                            maxLength: 253
                            type: string
                        required:
                        - to
                        type: object
                      maxItems: 100000
                      type: array
                    serviceTimes:
                      additionalProperties:
                        maxLength: 64
                        type: string
                      maxProperties: 10000
                      type: object
                    share:
                      type: number
                    thinkTime:
                      maxLength: 64
                      type: string
                    visits:
                      additionalProperties:
                        type: number
                      maxProperties: 10000
                      type: object
                  required:
                  - name
                  type: object
                maxItems: 1000
                type: array
              limits:
                items:
                  properties:
                    classes:
                      items:
                        maxLength: 253
                        type: string
                      maxItems: 1000
                      type: array
                    maxConcurrent:
                      x-kubernetes-int-or-string: true
                    name:
                      maxLength: 253
                      type: string
                    units:
                      additionalProperties:
                        format: int32
                        type: integer
                      maxProperties: 1000
                      type: object
                  required:
                  - maxConcurrent
                  - name
                  type: object
                maxItems: 1000
                type: array
              objectives:
                items:
                  properties:
                    entry:
                      maxLength: 253
                      type: string
                    maxResponseTime:
                      maxLength: 64
                      type: string
                    maxUtilization:
                      type: number
                    minThroughput:
                      maxLength: 64
                      type: string
                    percentile:
                      type: number
                    processor:
                      maxLength: 253
                      type: string
                    station:
                      maxLength: 253
                      type: string
                    task:
                      maxLength: 253
                      type: string
                    workload:
                      maxLength: 253
                      type: string
                  type: object
                maxItems: 1000
                type: array
              requireObjectives:
                type: boolean
              solver:
                properties:
                  algorithm:
                    enum:
                    - ExactMVA
                    - Convolution
                    - Kobayashi
                    - Linearizer
                    - Schweitzer
                    - Reiser
                    - Bard
                    - BirthDeath
                    - AdmissionChain
                    - BrandwajnManifold
                    - BrandwajnIteration
                    - BrandwajnElastic
                    - AggregatedChain
                    - EquilibriumPoint
                    - HierarchicalSimulation
                    - FullSimulation
                    - MarkovChain
                    type: string
                  maxEvents:
                    format: int64
                    maximum: 1000000000000
                    minimum: 0
                    type: integer
                  maxStates:
                    format: int32
                    maximum: 100000000
                    minimum: 0
                    type: integer
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  noDiagnosis:
                    type: boolean
                  precision:
                    type: number
                  seed:
                    format: int32
                    maximum: 2147483647
                    minimum: 0
                    type: integer
                type: object
              source:
                properties:
                  configMapKeyRef:
                    properties:
                      key:
                        maxLength: 253
                        type: string
                      name:
                        maxLength: 253
                        type: string
                    required:
                    - key
                    - name
                    type: object
                  inline:
                    maxLength: 1048576
                    type: string
                  timeUnit:
                    maxLength: 64
                    type: string
                  variables:
                    additionalProperties:
                      type: number
                    maxProperties: 10000
                    type: object
                type: object
              stations:
                items:
                  properties:
                    name:
                      maxLength: 253
                      type: string
                    replicas:
                      format: int32
                      maximum: 10000
                      minimum: 1
                      type: integer
                    scheduling:
                      enum:
                      - ProcessorSharing
                      - FCFS
                      - Priority
                      - PreemptivePriority
                      - FairShare
                      - Delay
                      - Think
                      type: string
                    servers:
                      x-kubernetes-int-or-string: true
                    speeds:
                      items:
                        type: number
                      maxItems: 10000
                      type: array
                  required:
                  - name
                  type: object
                maxItems: 10000
                type: array
              suspend:
                type: boolean
            type: object
          status:
            default: {}
            properties:
              bottleneck:
                properties:
                  holdsUp:
                    items:
                      type: string
                    type: array
                  kind:
                    enum:
                    - Task
                    - Processor
                    - Station
                    - Limit
                    - Lock
                    type: string
                  name:
                    type: string
                  utilization:
                    type: number
                required:
                - kind
                - name
                - utilization
                type: object
              classes:
                items:
                  properties:
                    admissionWaitSeconds:
                      type: number
                    admitted:
                      type: number
                    asymptoticBounds:
                      properties:
                        maxResponseTimeSeconds:
                          type: number
                        maxThroughput:
                          type: number
                        minResponseTimeSeconds:
                          type: number
                        minThroughput:
                          type: number
                      type: object
                    balancedBounds:
                      properties:
                        maxResponseTimeSeconds:
                          type: number
                        maxThroughput:
                          type: number
                        minResponseTimeSeconds:
                          type: number
                        minThroughput:
                          type: number
                      type: object
                    maxArrivalRate:
                      type: number
                    name:
                      type: string
                  required:
                  - name
                  type: object
                type: array
              conditions:
                items:
                  properties:
                    lastTransitionTime:
                      format: date-time
                      type: string
                    message:
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      maxLength: 316
                      pattern: ^([a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                maxItems: 8
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              headroom:
                properties:
                  limitedBy:
                    type: string
                  loadFactor:
                    type: number
                  loadFactorHalfWidth:
                    type: number
                  message:
                    type: string
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                required:
                - limitedBy
                - loadFactor
                type: object
              history:
                items:
                  properties:
                    bottleneck:
                      type: string
                    generation:
                      format: int64
                      type: integer
                    objectivesMet:
                      type: boolean
                    responseTimeSeconds:
                      type: number
                    throughput:
                      type: number
                  required:
                  - generation
                  type: object
                type: array
              limits:
                items:
                  properties:
                    admitted:
                      type: number
                    distribution:
                      items:
                        properties:
                          admitted:
                            format: int32
                            type: integer
                          probability:
                            type: number
                        required:
                        - admitted
                        - probability
                        type: object
                      type: array
                    kind:
                      enum:
                      - Task
                      - Processor
                      - Station
                      - Limit
                      - Lock
                      type: string
                    name:
                      type: string
                    utilization:
                      type: number
                  required:
                  - admitted
                  - kind
                  - name
                  - utilization
                  type: object
                type: array
              objectives:
                items:
                  properties:
                    limit:
                      type: number
                    message:
                      type: string
                    met:
                      type: boolean
                    name:
                      type: string
                    predicted:
                      type: number
                  required:
                  - limit
                  - message
                  - name
                  type: object
                type: array
              observedGeneration:
                default: -1
                format: int64
                type: integer
              remedies:
                items:
                  properties:
                    from:
                      x-kubernetes-preserve-unknown-fields: true
                    message:
                      type: string
                    method:
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    nextBottleneck:
                      properties:
                        holdsUp:
                          items:
                            type: string
                          type: array
                        kind:
                          enum:
                          - Task
                          - Processor
                          - Station
                          - Limit
                          - Lock
                          type: string
                        name:
                          type: string
                        utilization:
                          type: number
                      required:
                      - kind
                      - name
                      - utilization
                      type: object
                    path:
                      type: string
                    responseTimeSeconds:
                      type: number
                    throughput:
                      type: number
                    to:
                      x-kubernetes-preserve-unknown-fields: true
                  required:
                  - from
                  - path
                  - to
                  type: object
                type: array
              responseTimeHalfWidth:
                type: number
              responseTimeSeconds:
                type: number
              solvedGeneration:
                format: int64
                type: integer
              solver:
                properties:
                  algorithm:
                    type: string
                  converged:
                    type: boolean
                  inputHash:
                    type: string
                  iterations:
                    format: int64
                    type: integer
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  notes:
                    items:
                      type: string
                    type: array
                  verification:
                    properties:
                      message:
                        type: string
                      responseTimeGap:
                        type: number
                      responseTimeHalfWidth:
                        type: number
                      throughputGap:
                        type: number
                      throughputHalfWidth:
                        type: number
                      verdict:
                        enum:
                        - Agreed
                        - Disagreed
                        - Unchecked
                        type: string
                    required:
                    - message
                    - verdict
                    type: object
                  version:
                    type: string
                required:
                - converged
                - method
                type: object
              stations:
                items:
                  properties:
                    busyServers:
                      type: number
                    classes:
                      items:
                        properties:
                          busyServers:
                            type: number
                          name:
                            type: string
                          queueLength:
                            type: number
                          residenceTimeSeconds:
                            type: number
                          throughput:
                            type: number
                          utilization:
                            type: number
                        required:
                        - busyServers
                        - name
                        - throughput
                        type: object
                      type: array
                    name:
                      type: string
                    queueLength:
                      type: number
                    saturated:
                      type: boolean
                    throughput:
                      type: number
                    utilization:
                      type: number
                  required:
                  - busyServers
                  - name
                  - throughput
                  type: object
                type: array
              summary:
                properties:
                  bottleneck:
                    type: string
                  responseTime:
                    type: string
                  throughput:
                    type: string
                type: object
              throughput:
                type: number
              truncated:
                type: string
              warnings:
                items:
                  type: string
                type: array
              workloads:
                items:
                  properties:
                    name:
                      type: string
                    p95Seconds:
                      type: number
                    p99Seconds:
                      type: number
                    responseTimeHalfWidth:
                      type: number
                    responseTimeSeconds:
                      type: number
                    saturated:
                      type: boolean
                    throughput:
                      type: number
                    throughputHalfWidth:
                      type: number
                  required:
                  - name
                  - throughput
                  type: object
                type: array
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: solverruns.capacity.lqn.dev
spec:
  group: capacity.lqn.dev
  names:
    categories:
    - capacity
    kind: SolverRun
    listKind: SolverRunList
    plural: solverruns
    singular: solverrun
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .spec.kind
      name: Kind
      type: string
    - jsonPath: .status.jobName
      name: Job
      priority: 1
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].reason
      name: Reason
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        properties:
          apiVersion:
            type: string
          kind:
            type: string
          metadata:
            type: object
          spec:
            properties:
              input:
                maxLength: 524288
                type: string
              inputHash:
                maxLength: 64
                type: string
              kind:
                maxLength: 63
                type: string
              memoryMiB:
                format: int32
                maximum: 1048576
                minimum: 0
                type: integer
              parallelism:
                format: int32
                maximum: 64
                minimum: 0
                type: integer
              shardPoints:
                items:
                  format: int32
                  maximum: 1000000000
                  minimum: 0
                  type: integer
                maxItems: 64
                type: array
            required:
            - inputHash
            - kind
            type: object
            x-kubernetes-validations:
            - message: a run's spec is immutable
              rule: self == oldSelf
          status:
            default: {}
            properties:
              completedPoints:
                format: int64
                type: integer
              conditions:
                items:
                  properties:
                    lastTransitionTime:
                      format: date-time
                      type: string
                    message:
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      maxLength: 316
                      pattern: ^([a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                maxItems: 8
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              failures:
                items:
                  properties:
                    message:
                      maxLength: 1024
                      type: string
                    reason:
                      maxLength: 63
                      type: string
                    time:
                      format: date-time
                      type: string
                  required:
                  - message
                  - reason
                  - time
                  type: object
                maxItems: 16
                type: array
              jobName:
                maxLength: 63
                type: string
              observedGeneration:
                default: -1
                format: int64
                type: integer
              result:
                format: byte
                maxLength: 983040
                type: string
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: workflowmodels.capacity.lqn.dev
spec:
  group: capacity.lqn.dev
  names:
    categories:
    - capacity
    kind: WorkflowModel
    listKind: WorkflowModelList
    plural: workflowmodels
    singular: workflowmodel
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.summary.responseTime
      name: Makespan
      type: string
    - jsonPath: .status.summary.bottleneck
      name: Bottleneck
      type: string
    - jsonPath: .status.headroom.loadFactor
      name: Headroom
      priority: 1
      type: number
    - jsonPath: .status.solver.method
      name: Method
      priority: 1
      type: string
    - jsonPath: .status.conditions[?(@.type=="ObjectivesMet")].status
      name: Objectives
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].reason
      name: Reason
      priority: 1
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        properties:
          apiVersion:
            type: string
          kind:
            type: string
          metadata:
            type: object
          spec:
            properties:
              maxConcurrent:
                x-kubernetes-int-or-string: true
              objectives:
                items:
                  properties:
                    deadline:
                      maxLength: 64
                      type: string
                    maxUtilization:
                      type: number
                    percentile:
                      type: number
                    station:
                      maxLength: 253
                      type: string
                  type: object
                maxItems: 100
                type: array
              requireObjectives:
                type: boolean
              rounds:
                format: int32
                maximum: 1000000
                minimum: 1
                type: integer
              solver:
                properties:
                  maxEvents:
                    format: int64
                    maximum: 1000000000000
                    minimum: 0
                    type: integer
                  maxStates:
                    format: int32
                    maximum: 100000000
                    minimum: 0
                    type: integer
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  noDiagnosis:
                    type: boolean
                  precision:
                    type: number
                  seed:
                    format: int32
                    maximum: 2147483647
                    minimum: 0
                    type: integer
                type: object
              stations:
                items:
                  properties:
                    name:
                      maxLength: 253
                      type: string
                    servers:
                      x-kubernetes-int-or-string: true
                  required:
                  - name
                  type: object
                maxItems: 10000
                type: array
              stepLengths:
                enum:
                - Exponential
                - Fixed
                - Erlang
                - Hyperexponential
                type: string
              steps:
                items:
                  properties:
                    after:
                      items:
                        maxLength: 253
                        type: string
                      maxItems: 10000
                      type: array
                    copies:
                      format: int32
                      maximum: 100000
                      minimum: 1
                      type: integer
                    delay:
                      maxLength: 64
                      type: string
                    demands:
                      additionalProperties:
                        maxLength: 64
                        type: string
                      maxProperties: 10000
                      type: object
                    name:
                      maxLength: 253
                      type: string
                    variability:
                      type: number
                  required:
                  - name
                  type: object
                maxItems: 10000
                type: array
              suspend:
                type: boolean
              variability:
                type: number
            required:
            - steps
            type: object
          status:
            default: {}
            properties:
              bottleneck:
                properties:
                  holdsUp:
                    items:
                      type: string
                    type: array
                  kind:
                    enum:
                    - Task
                    - Processor
                    - Station
                    - Limit
                    - Lock
                    type: string
                  name:
                    type: string
                  utilization:
                    type: number
                required:
                - kind
                - name
                - utilization
                type: object
              conditions:
                items:
                  properties:
                    lastTransitionTime:
                      format: date-time
                      type: string
                    message:
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      maxLength: 316
                      pattern: ^([a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                maxItems: 8
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              headroom:
                properties:
                  limitedBy:
                    type: string
                  loadFactor:
                    type: number
                  loadFactorHalfWidth:
                    type: number
                  message:
                    type: string
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                required:
                - limitedBy
                - loadFactor
                type: object
              history:
                items:
                  properties:
                    bottleneck:
                      type: string
                    generation:
                      format: int64
                      type: integer
                    objectivesMet:
                      type: boolean
                    responseTimeSeconds:
                      type: number
                    throughput:
                      type: number
                  required:
                  - generation
                  type: object
                type: array
              makespanSeconds:
                type: number
              objectives:
                items:
                  properties:
                    limit:
                      type: number
                    message:
                      type: string
                    met:
                      type: boolean
                    name:
                      type: string
                    predicted:
                      type: number
                  required:
                  - limit
                  - message
                  - name
                  type: object
                type: array
              observedGeneration:
                default: -1
                format: int64
                type: integer
              p50Seconds:
                type: number
              p95Seconds:
                type: number
              p99Seconds:
                type: number
              remedies:
                items:
                  properties:
                    from:
                      x-kubernetes-preserve-unknown-fields: true
                    message:
                      type: string
                    method:
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    nextBottleneck:
                      properties:
                        holdsUp:
                          items:
                            type: string
                          type: array
                        kind:
                          enum:
                          - Task
                          - Processor
                          - Station
                          - Limit
                          - Lock
                          type: string
                        name:
                          type: string
                        utilization:
                          type: number
                      required:
                      - kind
                      - name
                      - utilization
                      type: object
                    path:
                      type: string
                    responseTimeSeconds:
                      type: number
                    throughput:
                      type: number
                    to:
                      x-kubernetes-preserve-unknown-fields: true
                  required:
                  - from
                  - path
                  - to
                  type: object
                type: array
              responseTimeHalfWidth:
                type: number
              responseTimeSeconds:
                type: number
              solvedGeneration:
                format: int64
                type: integer
              solver:
                properties:
                  algorithm:
                    type: string
                  converged:
                    type: boolean
                  inputHash:
                    type: string
                  iterations:
                    format: int64
                    type: integer
                  method:
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  notes:
                    items:
                      type: string
                    type: array
                  verification:
                    properties:
                      message:
                        type: string
                      responseTimeGap:
                        type: number
                      responseTimeHalfWidth:
                        type: number
                      throughputGap:
                        type: number
                      throughputHalfWidth:
                        type: number
                      verdict:
                        enum:
                        - Agreed
                        - Disagreed
                        - Unchecked
                        type: string
                    required:
                    - message
                    - verdict
                    type: object
                  version:
                    type: string
                required:
                - converged
                - method
                type: object
              stations:
                items:
                  properties:
                    busyServers:
                      type: number
                    name:
                      type: string
                    utilization:
                      type: number
                  required:
                  - busyServers
                  - name
                  type: object
                type: array
              steps:
                items:
                  properties:
                    criticalPathProbability:
                      type: number
                    finishSeconds:
                      type: number
                    name:
                      type: string
                    startSeconds:
                      type: number
                    waitSeconds:
                      type: number
                  required:
                  - criticalPathProbability
                  - finishSeconds
                  - name
                  - startSeconds
                  type: object
                type: array
              summary:
                properties:
                  bottleneck:
                    type: string
                  responseTime:
                    type: string
                  throughput:
                    type: string
                type: object
              throughput:
                type: number
              truncated:
                type: string
              warnings:
                items:
                  type: string
                type: array
              workloads:
                items:
                  properties:
                    name:
                      type: string
                    p95Seconds:
                      type: number
                    p99Seconds:
                      type: number
                    responseTimeHalfWidth:
                      type: number
                    responseTimeSeconds:
                      type: number
                    saturated:
                      type: boolean
                    throughput:
                      type: number
                    throughputHalfWidth:
                      type: number
                  required:
                  - name
                  - throughput
                  type: object
                type: array
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
