# Written by `make generate`. It is a copy of config/crd/bases/capacity.lqn.dev_modelsweeps.yaml.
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
        description: |-
          ModelSweep solves a model at many settings: a what-if grid, or a search for
          the cheapest configuration that meets the model's objectives.
        properties:
          apiVersion:
            description: |-
              APIVersion defines the versioned schema of this representation of an object.
              Servers should convert recognized schemas to the latest internal value, and
              may reject unrecognized values.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#resources
            type: string
          kind:
            description: |-
              Kind is a string value representing the REST resource this object represents.
              Servers may infer this from the endpoint the client submits requests to.
              Cannot be updated.
              In CamelCase.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#types-kinds
            type: string
          metadata:
            type: object
          spec:
            description: spec is the model and what to vary in it.
            properties:
              budget:
                description: budget is the highest cost that a search may choose.
                type: number
              goal:
                description: |-
                  goal turns the grid into a search among the points that meet the model's
                  objectives: MinimizeCost for the cheapest, MaximizeThroughput for the one
                  with the most throughput within the budget. With no goal, every point is solved.
                enum:
                - MinimizeCost
                - MaximizeThroughput
                type: string
              method:
                description: |-
                  method is how each point of a grid is solved: Analytic, Auto, Simulation or
                  Exact. The default is the model's own or, where that is Auto, Analytic, with a
                  simulation of each point that it refuses in a grid of up to 200. A search is led by Analytic and checks by simulation its winner and every point that might beat it.
                enum:
                - Auto
                - Analytic
                - Simulation
                - Exact
                type: string
              modelRef:
                description: modelRef names the model, in the same namespace. An edit
                  to it solves the sweep again.
                properties:
                  kind:
                    description: kind is LayeredModel (the default), QueueingModel
                      or WorkflowModel.
                    enum:
                    - LayeredModel
                    - QueueingModel
                    - WorkflowModel
                    type: string
                  name:
                    description: name is the model's name.
                    maxLength: 253
                    type: string
                required:
                - name
                type: object
              parallelism:
                description: parallelism is how many pods solve a grid at once in
                  a cluster. It does not change the results.
                format: int32
                maximum: 64
                minimum: 1
                type: integer
              parameters:
                description: parameters are the fields to vary. Every combination
                  of their values is a point.
                items:
                  description: Parameter is one field to vary. Give either values
                    or range.
                  properties:
                    name:
                      description: name labels the parameter in the results. The default
                        is its path.
                      maxLength: 253
                      type: string
                    path:
                      description: |-
                        path is a numeric field as lqn solve --set takes it, such as tasks.db.threads;
                        a variable of spec.source, such as $users; or load, a factor on every workload.
                        The default is the name.
                      maxLength: 1024
                      type: string
                    range:
                      description: range gives evenly spaced values.
                      properties:
                        from:
                          description: from is the first value.
                          x-kubernetes-preserve-unknown-fields: true
                        points:
                          description: points is how many values there are, both ends
                            included.
                          format: int32
                          maximum: 1000000000
                          minimum: 0
                          type: integer
                        scale:
                          description: scale is Linear (the default) or Logarithmic.
                          enum:
                          - Linear
                          - Logarithmic
                          type: string
                        step:
                          description: step is the difference between values or, on
                            a logarithmic scale, their ratio.
                          x-kubernetes-preserve-unknown-fields: true
                        to:
                          description: to is the last value.
                          x-kubernetes-preserve-unknown-fields: true
                      required:
                      - from
                      - to
                      type: object
                    unitCost:
                      description: |-
                        unitCost is the cost of one unit of the value: of one thread, one core, one
                        second, or one request a second. It is negative where less is dearer, as for a demand.
                      type: number
                    values:
                      description: 'values lists the values to try, with units where
                        the field has them: [2, 4] or [2ms, 5ms].'
                      items:
                        description: 'Value is the value of a field: a number such
                          as 4 or 0.5, or text such as 2ms or 40/s.'
                        x-kubernetes-preserve-unknown-fields: true
                      maxItems: 100000
                      type: array
                  type: object
                maxItems: 64
                type: array
              requireObjectives:
                description: |-
                  requireObjectives makes the resource unhealthy (Stalled, not Ready) unless
                  its objectives are met. That holds a rollout only if the rollout is in a
                  later Argo CD sync wave, or in a Flux Kustomization that depends on this
                  resource's.
                type: boolean
              scenarios:
                description: scenarios each set several fields together. Each is combined
                  with every point of the parameters.
                items:
                  description: Scenario is a named set of changes to the model.
                  properties:
                    cost:
                      description: cost is added to the cost of each of the scenario's
                        points.
                      type: number
                    name:
                      description: name labels the scenario in the results.
                      maxLength: 253
                      type: string
                    set:
                      additionalProperties:
                        description: 'Value is the value of a field: a number such
                          as 4 or 0.5, or text such as 2ms or 40/s.'
                        x-kubernetes-preserve-unknown-fields: true
                      description: set gives values by path. A scenario with none
                        is the model as it is.
                      maxProperties: 1000
                      type: object
                  required:
                  - name
                  type: object
                maxItems: 10000
                type: array
              suspend:
                description: suspend pauses solving in a cluster. The last figures
                  stay in status.
                type: boolean
            required:
            - modelRef
            type: object
          status:
            default: {}
            description: status has the points, and the best of them.
            properties:
              best:
                description: |-
                  best is the winner of a search. For a grid it is the cheapest point that meets
                  the objectives or, with no costs, the one with the most throughput.
                properties:
                  bottleneck:
                    description: bottleneck is the resource that limits the system
                      at this point.
                    properties:
                      holdsUp:
                        description: holdsUp names the tasks whose threads are busy
                          mainly because they wait for it.
                        items:
                          type: string
                        type: array
                      kind:
                        description: |-
                          kind is Task for a pool of threads, Processor for cores, Station, Limit for
                          a limit on admitted requests, or Lock.
                        enum:
                        - Task
                        - Processor
                        - Station
                        - Limit
                        - Lock
                        type: string
                      name:
                        description: name is the resource's name.
                        type: string
                      utilization:
                        description: utilization is its busy share, from 0 to 1.
                        type: number
                    required:
                    - kind
                    - name
                    - utilization
                    type: object
                  canDeadlock:
                    description: |-
                      canDeadlock is true when a pool is too small to be safe. Such a point is never
                      the best, and its figures hold only until it deadlocks.
                    type: boolean
                  cost:
                    description: cost is the sum of each value times its unitCost,
                      and the scenario's cost.
                    type: number
                  dropsTooMany:
                    description: |-
                      dropsTooMany is true when a full queue turns away over 1% of an entry's
                      requests, and no minThroughput objective says how many it may.
                    type: boolean
                  error:
                    description: error says why the point has no figures, or why they
                      should not be relied on.
                    type: string
                  method:
                    description: method is the method that gave the figures.
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  missed:
                    description: missed describes each objective that the point misses.
                    items:
                      type: string
                    type: array
                  objectivesMet:
                    description: objectivesMet is absent when the model has none,
                      or the figures cannot tell.
                    type: boolean
                  parameters:
                    additionalProperties:
                      description: 'Value is the value of a field: a number such as
                        4 or 0.5, or text such as 2ms or 40/s.'
                      x-kubernetes-preserve-unknown-fields: true
                    description: parameters gives each parameter's value by its name.
                    type: object
                  report:
                    additionalProperties:
                      type: number
                    description: |-
                      report gives the point's value in each of reportColumns that has one: for one
                      replica and in the source's unit of time, as LQNS reports them.
                    type: object
                  responseTimeSeconds:
                    description: responseTimeSeconds is the mean over the requests
                      of all workloads, or a workflow's makespan.
                    type: number
                  saturated:
                    description: saturated is true when some queue grows without bound.
                    type: boolean
                  scenario:
                    description: scenario is the name of the point's scenario.
                    type: string
                  throughput:
                    description: throughput is the sum over all workloads, a second.
                    type: number
                  workloads:
                    description: workloads has each population of clients and each
                      open stream.
                    items:
                      description: WorkloadStatus is what a population of clients
                        or an open stream experiences.
                      properties:
                        name:
                          description: name is a client task's name, an open stream's
                            entry's, or a class's.
                          type: string
                        p95Seconds:
                          description: p95Seconds is the 95th percentile of the response
                            time, from a simulation.
                          type: number
                        p99Seconds:
                          description: p99Seconds is the 99th percentile of the response
                            time, from a simulation.
                          type: number
                        responseTimeHalfWidth:
                          description: responseTimeHalfWidth is a simulation's 95%
                            interval, as a fraction of responseTimeSeconds.
                          type: number
                        responseTimeSeconds:
                          description: |-
                            responseTimeSeconds is the mean time from arrival to reply, through any
                            forwarding. For clients it is the whole cycle less the think time.
                          type: number
                        saturated:
                          description: |-
                            saturated marks an open stream that arrives faster than it can be served, or clients
                            whom such a stream or a higher priority starves. The workload has the throughput
                            that it does get, and no response time.
                          type: boolean
                        throughput:
                          description: throughput counts completed cycles or requests,
                            a second.
                          type: number
                        throughputHalfWidth:
                          description: throughputHalfWidth is a simulation's 95% interval,
                            as a fraction of throughput.
                          type: number
                      required:
                      - name
                      - throughput
                      type: object
                    type: array
                type: object
              completedPoints:
                description: completedPoints is how many of them are solved so far.
                format: int64
                type: integer
              conditions:
                description: conditions are Ready, Reconciling, Stalled and ObjectivesMet.
                items:
                  description: Condition contains details for one aspect of the current
                    state of this API Resource.
                  properties:
                    lastTransitionTime:
                      description: |-
                        lastTransitionTime is the last time the condition transitioned from one status to another.
                        This should be when the underlying condition changed.  If that is not known, then using the time when the API field changed is acceptable.
                      format: date-time
                      type: string
                    message:
                      description: |-
                        message is a human readable message indicating details about the transition.
                        This may be an empty string.
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      description: |-
                        observedGeneration represents the .metadata.generation that the condition was set based upon.
                        For instance, if .metadata.generation is currently 12, but the .status.conditions[x].observedGeneration is 9, the condition is out of date
                        with respect to the current state of the instance.
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      description: |-
                        reason contains a programmatic identifier indicating the reason for the condition's last transition.
                        Producers of specific condition types may define expected values and meanings for this field,
                        and whether the values are considered a guaranteed API.
                        The value should be a CamelCase string.
                        This field may not be empty.
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      description: status of the condition, one of True, False, Unknown.
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      description: type of condition in CamelCase or in foo.example.com/CamelCase.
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
                description: frontier has the solved points that no other beats on
                  both cost and response time, cheapest first.
                items:
                  description: Point is the model solved at one setting.
                  properties:
                    bottleneck:
                      description: bottleneck is the resource that limits the system
                        at this point.
                      properties:
                        holdsUp:
                          description: holdsUp names the tasks whose threads are busy
                            mainly because they wait for it.
                          items:
                            type: string
                          type: array
                        kind:
                          description: |-
                            kind is Task for a pool of threads, Processor for cores, Station, Limit for
                            a limit on admitted requests, or Lock.
                          enum:
                          - Task
                          - Processor
                          - Station
                          - Limit
                          - Lock
                          type: string
                        name:
                          description: name is the resource's name.
                          type: string
                        utilization:
                          description: utilization is its busy share, from 0 to 1.
                          type: number
                      required:
                      - kind
                      - name
                      - utilization
                      type: object
                    canDeadlock:
                      description: |-
                        canDeadlock is true when a pool is too small to be safe. Such a point is never
                        the best, and its figures hold only until it deadlocks.
                      type: boolean
                    cost:
                      description: cost is the sum of each value times its unitCost,
                        and the scenario's cost.
                      type: number
                    dropsTooMany:
                      description: |-
                        dropsTooMany is true when a full queue turns away over 1% of an entry's
                        requests, and no minThroughput objective says how many it may.
                      type: boolean
                    error:
                      description: error says why the point has no figures, or why
                        they should not be relied on.
                      type: string
                    method:
                      description: method is the method that gave the figures.
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    missed:
                      description: missed describes each objective that the point
                        misses.
                      items:
                        type: string
                      type: array
                    objectivesMet:
                      description: objectivesMet is absent when the model has none,
                        or the figures cannot tell.
                      type: boolean
                    parameters:
                      additionalProperties:
                        description: 'Value is the value of a field: a number such
                          as 4 or 0.5, or text such as 2ms or 40/s.'
                        x-kubernetes-preserve-unknown-fields: true
                      description: parameters gives each parameter's value by its
                        name.
                      type: object
                    report:
                      additionalProperties:
                        type: number
                      description: |-
                        report gives the point's value in each of reportColumns that has one: for one
                        replica and in the source's unit of time, as LQNS reports them.
                      type: object
                    responseTimeSeconds:
                      description: responseTimeSeconds is the mean over the requests
                        of all workloads, or a workflow's makespan.
                      type: number
                    saturated:
                      description: saturated is true when some queue grows without
                        bound.
                      type: boolean
                    scenario:
                      description: scenario is the name of the point's scenario.
                      type: string
                    throughput:
                      description: throughput is the sum over all workloads, a second.
                      type: number
                    workloads:
                      description: workloads has each population of clients and each
                        open stream.
                      items:
                        description: WorkloadStatus is what a population of clients
                          or an open stream experiences.
                        properties:
                          name:
                            description: name is a client task's name, an open stream's
                              entry's, or a class's.
                            type: string
                          p95Seconds:
                            description: p95Seconds is the 95th percentile of the
                              response time, from a simulation.
                            type: number
                          p99Seconds:
                            description: p99Seconds is the 99th percentile of the
                              response time, from a simulation.
                            type: number
                          responseTimeHalfWidth:
                            description: responseTimeHalfWidth is a simulation's 95%
                              interval, as a fraction of responseTimeSeconds.
                            type: number
                          responseTimeSeconds:
                            description: |-
                              responseTimeSeconds is the mean time from arrival to reply, through any
                              forwarding. For clients it is the whole cycle less the think time.
                            type: number
                          saturated:
                            description: |-
                              saturated marks an open stream that arrives faster than it can be served, or clients
                              whom such a stream or a higher priority starves. The workload has the throughput
                              that it does get, and no response time.
                            type: boolean
                          throughput:
                            description: throughput counts completed cycles or requests,
                              a second.
                            type: number
                          throughputHalfWidth:
                            description: throughputHalfWidth is a simulation's 95%
                              interval, as a fraction of throughput.
                            type: number
                        required:
                        - name
                        - throughput
                        type: object
                      type: array
                  type: object
                type: array
              nearest:
                description: nearest is the point that comes closest, when none meets
                  the objectives.
                properties:
                  bottleneck:
                    description: bottleneck is the resource that limits the system
                      at this point.
                    properties:
                      holdsUp:
                        description: holdsUp names the tasks whose threads are busy
                          mainly because they wait for it.
                        items:
                          type: string
                        type: array
                      kind:
                        description: |-
                          kind is Task for a pool of threads, Processor for cores, Station, Limit for
                          a limit on admitted requests, or Lock.
                        enum:
                        - Task
                        - Processor
                        - Station
                        - Limit
                        - Lock
                        type: string
                      name:
                        description: name is the resource's name.
                        type: string
                      utilization:
                        description: utilization is its busy share, from 0 to 1.
                        type: number
                    required:
                    - kind
                    - name
                    - utilization
                    type: object
                  canDeadlock:
                    description: |-
                      canDeadlock is true when a pool is too small to be safe. Such a point is never
                      the best, and its figures hold only until it deadlocks.
                    type: boolean
                  cost:
                    description: cost is the sum of each value times its unitCost,
                      and the scenario's cost.
                    type: number
                  dropsTooMany:
                    description: |-
                      dropsTooMany is true when a full queue turns away over 1% of an entry's
                      requests, and no minThroughput objective says how many it may.
                    type: boolean
                  error:
                    description: error says why the point has no figures, or why they
                      should not be relied on.
                    type: string
                  method:
                    description: method is the method that gave the figures.
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  missed:
                    description: missed describes each objective that the point misses.
                    items:
                      type: string
                    type: array
                  objectivesMet:
                    description: objectivesMet is absent when the model has none,
                      or the figures cannot tell.
                    type: boolean
                  parameters:
                    additionalProperties:
                      description: 'Value is the value of a field: a number such as
                        4 or 0.5, or text such as 2ms or 40/s.'
                      x-kubernetes-preserve-unknown-fields: true
                    description: parameters gives each parameter's value by its name.
                    type: object
                  report:
                    additionalProperties:
                      type: number
                    description: |-
                      report gives the point's value in each of reportColumns that has one: for one
                      replica and in the source's unit of time, as LQNS reports them.
                    type: object
                  responseTimeSeconds:
                    description: responseTimeSeconds is the mean over the requests
                      of all workloads, or a workflow's makespan.
                    type: number
                  saturated:
                    description: saturated is true when some queue grows without bound.
                    type: boolean
                  scenario:
                    description: scenario is the name of the point's scenario.
                    type: string
                  throughput:
                    description: throughput is the sum over all workloads, a second.
                    type: number
                  workloads:
                    description: workloads has each population of clients and each
                      open stream.
                    items:
                      description: WorkloadStatus is what a population of clients
                        or an open stream experiences.
                      properties:
                        name:
                          description: name is a client task's name, an open stream's
                            entry's, or a class's.
                          type: string
                        p95Seconds:
                          description: p95Seconds is the 95th percentile of the response
                            time, from a simulation.
                          type: number
                        p99Seconds:
                          description: p99Seconds is the 99th percentile of the response
                            time, from a simulation.
                          type: number
                        responseTimeHalfWidth:
                          description: responseTimeHalfWidth is a simulation's 95%
                            interval, as a fraction of responseTimeSeconds.
                          type: number
                        responseTimeSeconds:
                          description: |-
                            responseTimeSeconds is the mean time from arrival to reply, through any
                            forwarding. For clients it is the whole cycle less the think time.
                          type: number
                        saturated:
                          description: |-
                            saturated marks an open stream that arrives faster than it can be served, or clients
                            whom such a stream or a higher priority starves. The workload has the throughput
                            that it does get, and no response time.
                          type: boolean
                        throughput:
                          description: throughput counts completed cycles or requests,
                            a second.
                          type: number
                        throughputHalfWidth:
                          description: throughputHalfWidth is a simulation's 95% interval,
                            as a fraction of throughput.
                          type: number
                      required:
                      - name
                      - throughput
                      type: object
                    type: array
                type: object
              observedGeneration:
                default: -1
                description: |-
                  observedGeneration is the generation that the conditions describe, and -1
                  until the operator has seen the resource.
                format: int64
                type: integer
              points:
                description: points are the points of a grid, in order, the last parameter
                  varying fastest.
                items:
                  description: Point is the model solved at one setting.
                  properties:
                    bottleneck:
                      description: bottleneck is the resource that limits the system
                        at this point.
                      properties:
                        holdsUp:
                          description: holdsUp names the tasks whose threads are busy
                            mainly because they wait for it.
                          items:
                            type: string
                          type: array
                        kind:
                          description: |-
                            kind is Task for a pool of threads, Processor for cores, Station, Limit for
                            a limit on admitted requests, or Lock.
                          enum:
                          - Task
                          - Processor
                          - Station
                          - Limit
                          - Lock
                          type: string
                        name:
                          description: name is the resource's name.
                          type: string
                        utilization:
                          description: utilization is its busy share, from 0 to 1.
                          type: number
                      required:
                      - kind
                      - name
                      - utilization
                      type: object
                    canDeadlock:
                      description: |-
                        canDeadlock is true when a pool is too small to be safe. Such a point is never
                        the best, and its figures hold only until it deadlocks.
                      type: boolean
                    cost:
                      description: cost is the sum of each value times its unitCost,
                        and the scenario's cost.
                      type: number
                    dropsTooMany:
                      description: |-
                        dropsTooMany is true when a full queue turns away over 1% of an entry's
                        requests, and no minThroughput objective says how many it may.
                      type: boolean
                    error:
                      description: error says why the point has no figures, or why
                        they should not be relied on.
                      type: string
                    method:
                      description: method is the method that gave the figures.
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    missed:
                      description: missed describes each objective that the point
                        misses.
                      items:
                        type: string
                      type: array
                    objectivesMet:
                      description: objectivesMet is absent when the model has none,
                        or the figures cannot tell.
                      type: boolean
                    parameters:
                      additionalProperties:
                        description: 'Value is the value of a field: a number such
                          as 4 or 0.5, or text such as 2ms or 40/s.'
                        x-kubernetes-preserve-unknown-fields: true
                      description: parameters gives each parameter's value by its
                        name.
                      type: object
                    report:
                      additionalProperties:
                        type: number
                      description: |-
                        report gives the point's value in each of reportColumns that has one: for one
                        replica and in the source's unit of time, as LQNS reports them.
                      type: object
                    responseTimeSeconds:
                      description: responseTimeSeconds is the mean over the requests
                        of all workloads, or a workflow's makespan.
                      type: number
                    saturated:
                      description: saturated is true when some queue grows without
                        bound.
                      type: boolean
                    scenario:
                      description: scenario is the name of the point's scenario.
                      type: string
                    throughput:
                      description: throughput is the sum over all workloads, a second.
                      type: number
                    workloads:
                      description: workloads has each population of clients and each
                        open stream.
                      items:
                        description: WorkloadStatus is what a population of clients
                          or an open stream experiences.
                        properties:
                          name:
                            description: name is a client task's name, an open stream's
                              entry's, or a class's.
                            type: string
                          p95Seconds:
                            description: p95Seconds is the 95th percentile of the
                              response time, from a simulation.
                            type: number
                          p99Seconds:
                            description: p99Seconds is the 99th percentile of the
                              response time, from a simulation.
                            type: number
                          responseTimeHalfWidth:
                            description: responseTimeHalfWidth is a simulation's 95%
                              interval, as a fraction of responseTimeSeconds.
                            type: number
                          responseTimeSeconds:
                            description: |-
                              responseTimeSeconds is the mean time from arrival to reply, through any
                              forwarding. For clients it is the whole cycle less the think time.
                            type: number
                          saturated:
                            description: |-
                              saturated marks an open stream that arrives faster than it can be served, or clients
                              whom such a stream or a higher priority starves. The workload has the throughput
                              that it does get, and no response time.
                            type: boolean
                          throughput:
                            description: throughput counts completed cycles or requests,
                              a second.
                            type: number
                          throughputHalfWidth:
                            description: throughputHalfWidth is a simulation's 95%
                              interval, as a fraction of throughput.
                            type: number
                        required:
                        - name
                        - throughput
                        type: object
                      type: array
                  type: object
                type: array
              reportColumns:
                description: reportColumns are the headings of the R section of a
                  SPEX source, in order.
                items:
                  type: string
                type: array
              search:
                description: search says how a search ended.
                properties:
                  confirmed:
                    description: |-
                      confirmed is true when the best point meets the objectives by more than the
                      noise of its simulation, or by exact figures. It is false when it only seems
                      to, and absent when there is no best point.
                    type: boolean
                  message:
                    description: message says the outcome in a sentence.
                    type: string
                  proven:
                    description: |-
                      proven is true when the answer is confirmed and every point that could beat
                      it clearly will not do. It is false when the answer is only the best found.
                    type: boolean
                  simulatedPoints:
                    description: simulatedPoints is how many points were checked by
                      simulation.
                    format: int64
                    type: integer
                required:
                - message
                - proven
                - simulatedPoints
                type: object
              solvedGeneration:
                description: |-
                  solvedGeneration is the generation that the figures belong to. It lags while
                  an edit is being solved, or is invalid.
                format: int64
                type: integer
              solver:
                description: solver says how the figures were found, and how far to
                  trust them.
                properties:
                  algorithm:
                    description: algorithm names the algorithm, where the method has
                      several.
                    type: string
                  converged:
                    description: converged is false when the figures should not be
                      relied on.
                    type: boolean
                  inputHash:
                    description: inputHash identifies the spec, with any text from
                      a ConfigMap, and the solver's version.
                    type: string
                  iterations:
                    description: iterations counts the passes of an iterative method.
                    format: int64
                    type: integer
                  method:
                    description: 'method is the method that gave the figures: Analytic,
                      Simulation or Exact.'
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  notes:
                    description: notes say why the solver stopped, and what it approximated.
                    items:
                      type: string
                    type: array
                  verification:
                    description: verification is what the Auto method found when it
                      checked the analytic figures by simulation.
                    properties:
                      largestGap:
                        description: |-
                          largestGap is how far apart the two methods are on the worst of all the figures
                          that could be compared: throughputs, response times, waits and utilizations.
                        type: number
                      largestGapFigure:
                        description: largestGapFigure names that figure.
                        type: string
                      message:
                        description: message says the same in a sentence.
                        type: string
                      responseTimeGap:
                        description: responseTimeGap is how far apart the two response
                          times are.
                        type: number
                      responseTimeHalfWidth:
                        description: responseTimeHalfWidth is the simulation's own
                          95% interval on response time.
                        type: number
                      throughputGap:
                        description: throughputGap is how far apart the two throughputs
                          are.
                        type: number
                      throughputHalfWidth:
                        description: throughputHalfWidth is the simulation's own 95%
                          interval on throughput.
                        type: number
                      unsure:
                        description: |-
                          unsure has the figures for which the simulation was too short: analytic ones
                          that it could not check, or its own that are rough.
                        properties:
                          count:
                            description: count is how many there are.
                            format: int64
                            type: integer
                          figures:
                            description: figures names up to 20 of them, such as "the
                              wait of entry query".
                            items:
                              type: string
                            maxItems: 20
                            type: array
                            x-kubernetes-list-type: atomic
                        required:
                        - count
                        - figures
                        type: object
                      verdict:
                        description: |-
                          verdict is Agreed when the simulation bears out every analytic figure, and those
                          are published; Disagreed when it refutes one, and its own are published; and
                          Unchecked when some or all of the figures could not be compared.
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
                    description: version is the version of the solver.
                    type: string
                required:
                - converged
                - method
                type: object
              summary:
                description: summary is the best point as text, for kubectl get.
                type: string
              totalPoints:
                description: totalPoints is the size of the grid, or the number of
                  points that a search solved.
                format: int64
                type: integer
              truncated:
                description: |-
                  truncated is present when lists were cut to keep status small. It says
                  which, and where the rest is.
                type: string
              undecided:
                description: |-
                  undecided has up to five points that might beat a search's answer, and that were
                  too close to call in the longest simulation that the search could afford.
                items:
                  description: Point is the model solved at one setting.
                  properties:
                    bottleneck:
                      description: bottleneck is the resource that limits the system
                        at this point.
                      properties:
                        holdsUp:
                          description: holdsUp names the tasks whose threads are busy
                            mainly because they wait for it.
                          items:
                            type: string
                          type: array
                        kind:
                          description: |-
                            kind is Task for a pool of threads, Processor for cores, Station, Limit for
                            a limit on admitted requests, or Lock.
                          enum:
                          - Task
                          - Processor
                          - Station
                          - Limit
                          - Lock
                          type: string
                        name:
                          description: name is the resource's name.
                          type: string
                        utilization:
                          description: utilization is its busy share, from 0 to 1.
                          type: number
                      required:
                      - kind
                      - name
                      - utilization
                      type: object
                    canDeadlock:
                      description: |-
                        canDeadlock is true when a pool is too small to be safe. Such a point is never
                        the best, and its figures hold only until it deadlocks.
                      type: boolean
                    cost:
                      description: cost is the sum of each value times its unitCost,
                        and the scenario's cost.
                      type: number
                    dropsTooMany:
                      description: |-
                        dropsTooMany is true when a full queue turns away over 1% of an entry's
                        requests, and no minThroughput objective says how many it may.
                      type: boolean
                    error:
                      description: error says why the point has no figures, or why
                        they should not be relied on.
                      type: string
                    method:
                      description: method is the method that gave the figures.
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    missed:
                      description: missed describes each objective that the point
                        misses.
                      items:
                        type: string
                      type: array
                    objectivesMet:
                      description: objectivesMet is absent when the model has none,
                        or the figures cannot tell.
                      type: boolean
                    parameters:
                      additionalProperties:
                        description: 'Value is the value of a field: a number such
                          as 4 or 0.5, or text such as 2ms or 40/s.'
                        x-kubernetes-preserve-unknown-fields: true
                      description: parameters gives each parameter's value by its
                        name.
                      type: object
                    report:
                      additionalProperties:
                        type: number
                      description: |-
                        report gives the point's value in each of reportColumns that has one: for one
                        replica and in the source's unit of time, as LQNS reports them.
                      type: object
                    responseTimeSeconds:
                      description: responseTimeSeconds is the mean over the requests
                        of all workloads, or a workflow's makespan.
                      type: number
                    saturated:
                      description: saturated is true when some queue grows without
                        bound.
                      type: boolean
                    scenario:
                      description: scenario is the name of the point's scenario.
                      type: string
                    throughput:
                      description: throughput is the sum over all workloads, a second.
                      type: number
                    workloads:
                      description: workloads has each population of clients and each
                        open stream.
                      items:
                        description: WorkloadStatus is what a population of clients
                          or an open stream experiences.
                        properties:
                          name:
                            description: name is a client task's name, an open stream's
                              entry's, or a class's.
                            type: string
                          p95Seconds:
                            description: p95Seconds is the 95th percentile of the
                              response time, from a simulation.
                            type: number
                          p99Seconds:
                            description: p99Seconds is the 99th percentile of the
                              response time, from a simulation.
                            type: number
                          responseTimeHalfWidth:
                            description: responseTimeHalfWidth is a simulation's 95%
                              interval, as a fraction of responseTimeSeconds.
                            type: number
                          responseTimeSeconds:
                            description: |-
                              responseTimeSeconds is the mean time from arrival to reply, through any
                              forwarding. For clients it is the whole cycle less the think time.
                            type: number
                          saturated:
                            description: |-
                              saturated marks an open stream that arrives faster than it can be served, or clients
                              whom such a stream or a higher priority starves. The workload has the throughput
                              that it does get, and no response time.
                            type: boolean
                          throughput:
                            description: throughput counts completed cycles or requests,
                              a second.
                            type: number
                          throughputHalfWidth:
                            description: throughputHalfWidth is a simulation's 95%
                              interval, as a fraction of throughput.
                            type: number
                        required:
                        - name
                        - throughput
                        type: object
                      type: array
                  type: object
                type: array
              warnings:
                description: warnings are things in the model that are allowed, and
                  may not be meant.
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
