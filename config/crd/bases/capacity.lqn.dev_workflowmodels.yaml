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
        description: |-
          WorkflowModel is a graph of steps that share devices, such as a batch
          pipeline. Its status predicts how long the whole takes: its makespan.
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
            description: spec is the workflow and its objectives.
            properties:
              maxConcurrent:
                description: |-
                  maxConcurrent is the most steps that run at once, counting each copy, or Unlimited, the
                  default. A free slot goes to the rest of a step that has begun, and then to the first listed.
                x-kubernetes-int-or-string: true
              objectives:
                description: objectives are the targets that the ObjectivesMet condition
                  reports on.
                items:
                  description: WorkflowObjective is a deadline, or a station with
                    a maxUtilization.
                  properties:
                    deadline:
                      description: deadline limits the mean makespan, or its percentile.
                      maxLength: 64
                      type: string
                    maxUtilization:
                      description: maxUtilization limits the station's busy share
                        of the makespan, from 0 to 1.
                      type: number
                    percentile:
                      description: percentile, such as 95 or 99.9, is the share of
                        runs, in percent, that must meet the deadline.
                      type: number
                    station:
                      description: station names a station.
                      maxLength: 253
                      type: string
                  type: object
                maxItems: 100
                type: array
              requireObjectives:
                description: |-
                  requireObjectives makes the resource unhealthy (Stalled, not Ready) unless
                  its objectives are met. That holds a rollout only if the rollout is in a
                  later Argo CD sync wave, or in a Flux Kustomization that depends on this
                  resource's.
                type: boolean
              rounds:
                description: |-
                  rounds is how often the whole graph runs. A round starts when every step of the one
                  before has finished. The default is 1.
                format: int32
                maximum: 1000000
                minimum: 1
                type: integer
              solver:
                description: solver chooses how the model is solved. Auto takes the
                  Markov chain if it is small, and otherwise simulates.
                properties:
                  maxEvents:
                    description: maxEvents is the most events that a simulation may
                      run before it stops short of its precision.
                    format: int64
                    maximum: 1000000000000
                    minimum: 0
                    type: integer
                  maxStates:
                    description: maxStates is the largest Markov chain to solve. The
                      default is 2 million.
                    format: int32
                    maximum: 100000000
                    minimum: 0
                    type: integer
                  method:
                    description: |-
                      method is how to solve the model. Analytic takes milliseconds and is
                      approximate. Simulation gives percentiles and confidence intervals. Exact
                      solves the Markov chain of a small model. Auto, the default, checks the
                      analytic figures by simulation, and publishes the simulation's if they disagree.
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  noDiagnosis:
                    description: noDiagnosis leaves out headroom and remedies, which
                      take many more solves.
                    type: boolean
                  precision:
                    description: |-
                      precision is the half-width of the 95% intervals, as a fraction of the
                      means, at which a simulation stops. The default is 0.01.
                    type: number
                  seed:
                    description: seed starts the simulation's random numbers. The
                      same seed gives the same figures.
                    format: int32
                    maximum: 2147483647
                    minimum: 0
                    type: integer
                type: object
              stations:
                description: 'stations are the devices that the steps share: processors,
                  disks and links.'
                items:
                  description: WorkflowStation is a device whose servers are shared
                    evenly among the steps that are at it.
                  properties:
                    name:
                      description: name is what a step's demands refer to.
                      maxLength: 253
                      type: string
                    servers:
                      description: servers is the number of servers, or Unlimited.
                        One copy of a step uses one at a time. The default is 1.
                      x-kubernetes-int-or-string: true
                  required:
                  - name
                  type: object
                maxItems: 10000
                type: array
              stepLengths:
                description: |-
                  stepLengths is how a step's length varies from run to run, unless it has a variability
                  of its own. Exponential, the default, is variability 1, and Fixed is 0. Erlang is 0.5,
                  which is two stages, and Hyperexponential is 2.
                enum:
                - Exponential
                - Fixed
                - Erlang
                - Hyperexponential
                type: string
              steps:
                description: steps are the pieces of work. Each starts once those
                  that it comes after have finished.
                items:
                  description: Step is a piece of work. Alone, it takes the sum of
                    its demands and its delay.
                  properties:
                    after:
                      description: after names the steps that must have finished,
                        in all their copies, before this one starts.
                      items:
                        maxLength: 253
                        type: string
                      maxItems: 10000
                      type: array
                    copies:
                      description: copies is how many run in parallel, each with all
                        the demands and a length of its own. The default is 1.
                      format: int32
                      maximum: 100000
                      minimum: 1
                      type: integer
                    delay:
                      description: delay is a mean time that needs no station, such
                        as a wait for another system.
                      maxLength: 64
                      type: string
                    demands:
                      additionalProperties:
                        description: 'Duration is a time with its unit: 250us, 1.5ms,
                          2e-7s, 1m30s.'
                        maxLength: 64
                        type: string
                      description: demands gives, by station, the mean service that
                        one copy needs in all.
                      maxProperties: 10000
                      type: object
                    name:
                      description: name is what other steps refer to.
                      maxLength: 253
                      type: string
                    variability:
                      description: variability is the squared coefficient of variation
                        of this step's length, in place of the workflow's.
                      type: number
                  required:
                  - name
                  type: object
                maxItems: 10000
                type: array
              suspend:
                description: suspend pauses solving in a cluster. The last figures
                  stay in status.
                type: boolean
              variability:
                description: |-
                  variability gives the same as a number: the squared coefficient of variation of a
                  step's length. At 1/k it is Erlang with k stages, otherwise below 1 gamma, and above 1
                  hyperexponential. It must fit stepLengths, if both are given.
                type: number
            required:
            - steps
            type: object
          status:
            default: {}
            description: status is the prediction.
            properties:
              bottleneck:
                description: |-
                  bottleneck is the resource that limits the system or, if there is room to
                  spare, the one that would saturate first as load grows.
                properties:
                  holdsUp:
                    description: holdsUp names the tasks whose threads are busy mainly
                      because they wait for it.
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
              headroom:
                description: headroom is how much more load the system can take.
                properties:
                  limitedBy:
                    description: limitedBy names that objective or resource.
                    type: string
                  loadFactor:
                    description: |-
                      loadFactor is the factor by which every workload can grow before an objective
                      is missed or, with no objectives, before something saturates. It is below 1
                      for a system already past that point.
                    type: number
                  loadFactorHalfWidth:
                    description: |-
                      loadFactorHalfWidth is how far loadFactor may be off by chance, as a fraction
                      of it, where it comes from simulations.
                    type: number
                  message:
                    description: message says the same in a sentence, with anything
                      that the factor leaves out.
                    type: string
                  method:
                    description: method is the method that solved the model at other
                      loads.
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
                description: history has the headline figures of the last few generations
                  solved in a cluster, newest first.
                items:
                  description: HistoryEntry is the headline figures of one generation.
                  properties:
                    bottleneck:
                      description: bottleneck is the bottleneck's name.
                      type: string
                    generation:
                      description: generation is the generation that was solved.
                      format: int64
                      type: integer
                    objectivesMet:
                      description: objectivesMet is absent when there were none, or
                        the figures could not tell.
                      type: boolean
                    responseTimeSeconds:
                      description: responseTimeSeconds is the mean response time,
                        or a workflow's makespan.
                      type: number
                    throughput:
                      description: throughput is the total throughput, a second.
                      type: number
                  required:
                  - generation
                  type: object
                type: array
              makespanSeconds:
                description: makespanSeconds is the mean time from the start of the
                  first step to the end of the last, over all rounds.
                type: number
              objectives:
                description: objectives has a verdict on each limit in the spec.
                items:
                  description: ObjectiveStatus is the verdict on one limit.
                  properties:
                    limit:
                      description: 'limit is the limit: in seconds, a second, or as
                        a share of capacity.'
                      type: number
                    message:
                      description: message gives the figure and the limit in readable
                        units.
                      type: string
                    met:
                      description: met is absent when the figures cannot tell.
                      type: boolean
                    name:
                      description: name says what is limited, such as "api response
                        time" or "db-host utilization".
                      type: string
                    predicted:
                      description: predicted is the figure, in the limit's unit. It
                        is absent when unknown or unbounded.
                      type: number
                  required:
                  - limit
                  - message
                  - name
                  type: object
                type: array
              observedGeneration:
                default: -1
                description: |-
                  observedGeneration is the generation that the conditions describe, and -1
                  until the operator has seen the resource.
                format: int64
                type: integer
              p50Seconds:
                description: p50Seconds is the median makespan.
                type: number
              p95Seconds:
                description: p95Seconds is the 95th percentile of the makespan. A
                  simulation with too few runs leaves it out.
                type: number
              p99Seconds:
                description: p99Seconds is the 99th percentile of the makespan. A
                  simulation with too few runs leaves it out.
                type: number
              remedies:
                description: remedies are the single changes that help most, best
                  first.
                items:
                  description: Remedy is one change to a model, with the figures of
                    the changed model.
                  properties:
                    from:
                      description: from is the field's value now.
                      x-kubernetes-preserve-unknown-fields: true
                    message:
                      description: message gives the gain over the unchanged model,
                        solved by the same method.
                      type: string
                    method:
                      description: method is the method that solved the changed model.
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    nextBottleneck:
                      description: nextBottleneck is the bottleneck after the change.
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
                    path:
                      description: path is the field to change, as lqn solve --set
                        takes it.
                      type: string
                    responseTimeSeconds:
                      description: |-
                        responseTimeSeconds is the mean response time after the change, or a
                        workflow's makespan. It is absent when a workload is still saturated.
                      type: number
                    throughput:
                      description: throughput is the total throughput after the change,
                        a second.
                      type: number
                    to:
                      description: to is the value to give it.
                      x-kubernetes-preserve-unknown-fields: true
                  required:
                  - from
                  - path
                  - to
                  type: object
                type: array
              responseTimeHalfWidth:
                description: |-
                  responseTimeHalfWidth is a simulated workflow's 95% interval, as a fraction
                  of its makespan. The other kinds give one for each workload.
                type: number
              responseTimeSeconds:
                description: |-
                  responseTimeSeconds is the mean over the requests of all workloads, or a
                  workflow's makespan. It is absent when a workload is saturated.
                type: number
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
              stations:
                description: stations has the load on each station.
                items:
                  description: WorkflowStationStatus is the load on a station, over
                    the makespan.
                  properties:
                    busyServers:
                      description: busyServers is the mean number of servers in use.
                      type: number
                    name:
                      description: name is the station's name.
                      type: string
                    utilization:
                      description: utilization is the busy share of the servers, from
                        0 to 1. It is absent where they are Unlimited.
                      type: number
                  required:
                  - busyServers
                  - name
                  type: object
                type: array
              steps:
                description: steps has the mean times of each step, from the start
                  of its round.
                items:
                  description: StepStatus is when a step runs.
                  properties:
                    criticalPathProbability:
                      description: |-
                        criticalPathProbability is the chance, from 0 to 1, that the step is on the critical
                        path. That leads back from the last step to finish, from each to the one whose end let it start.
                      type: number
                    finishSeconds:
                      description: finishSeconds is when its last copy ends.
                      type: number
                    name:
                      description: name is the step's name.
                      type: string
                    startSeconds:
                      description: startSeconds is when its first copy starts.
                      type: number
                    waitSeconds:
                      description: waitSeconds is how long maxConcurrent holds up
                        its start.
                      type: number
                  required:
                  - criticalPathProbability
                  - finishSeconds
                  - name
                  - startSeconds
                  type: object
                type: array
              summary:
                description: summary holds the headline figures as text, for kubectl
                  get.
                properties:
                  bottleneck:
                    description: bottleneck is the bottleneck's name and utilization.
                    type: string
                  responseTime:
                    description: responseTime is the mean response time, "saturated",
                      or a workflow's makespan.
                    type: string
                  throughput:
                    description: throughput is the total throughput.
                    type: string
                type: object
              throughput:
                description: throughput is the sum over all workloads, a second.
                type: number
              truncated:
                description: |-
                  truncated is present when lists were cut to keep status small. It says
                  which, and where the rest is.
                type: string
              warnings:
                description: warnings are things in the model that are allowed, and
                  may not be meant.
                items:
                  type: string
                type: array
              workloads:
                description: workloads has each population of clients and each open
                  stream.
                items:
                  description: WorkloadStatus is what a population of clients or an
                    open stream experiences.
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
                      description: responseTimeHalfWidth is a simulation's 95% interval,
                        as a fraction of responseTimeSeconds.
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
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
