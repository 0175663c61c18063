# Written by `make generate`. It is a copy of config/crd/bases/capacity.lqn.dev_queueingmodels.yaml.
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
        description: |-
          QueueingModel is a flat network of stations and the classes of request that
          visit them, with limits and locks that hold requests back. Its status predicts
          throughput, response time and the bottleneck.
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
            description: spec is the network and its objectives.
            properties:
              admissionOrder:
                description: |-
                  admissionOrder is how requests leave the line that classes with a limit or a lock
                  in common wait in. With FCFS, the default, none passes one that waits for a
                  shared limit or a lock. With Skipping, the oldest that can be admitted goes next.
                enum:
                - FCFS
                - Skipping
                type: string
              classes:
                description: classes are the workloads.
                items:
                  description: |-
                    Class is a closed workload, with clients, or an open one, with an arrivalRate.
                    Its work at each station is a demand, or a service time and a number of visits.
                  properties:
                    arrivalRate:
                      description: arrivalRate is the rate of a Poisson stream of
                        requests.
                      maxLength: 64
                      type: string
                    clients:
                      description: |-
                        clients is the number of users or jobs, each with one request at a time. It may be
                        fractional, as a measured mean is.
                      type: number
                    demands:
                      additionalProperties:
                        description: 'Duration is a time with its unit: 250us, 1.5ms,
                          2e-7s, 1m30s.'
                        maxLength: 64
                        type: string
                      description: |-
                        demands gives, by station, the service that a request needs over all its visits, on
                        average. Each visit's time is exponential, so the number of visits changes the percentiles.
                      maxProperties: 10000
                      type: object
                    locks:
                      additionalProperties:
                        description: LockMode is Exclusive, for one holder at a time,
                          or Shared, for any number of Shared holders.
                        enum:
                        - Exclusive
                        - Shared
                        type: string
                      description: |-
                        locks gives the mode of each lock that a request takes on admission and holds to its
                        end. Two classes conflict if they name the same lock, and either as Exclusive.
                      maxProperties: 1000
                      type: object
                    maxConcurrent:
                      description: |-
                        maxConcurrent is the most requests of this class that are admitted at once, or
                        Unlimited, the default. The rest wait, and their wait is part of the response time.
                      x-kubernetes-int-or-string: true
                    name:
                      description: name is the workload's name.
                      maxLength: 253
                      type: string
                    overlap:
                      additionalProperties:
                        type: number
                      description: |-
                        overlap gives, by station, the fraction of the demand that runs in parallel with
                        the like fractions at other stations, as computing does with reading ahead.
                      maxProperties: 10000
                      type: object
                    priority:
                      description: priority counts at Priority and PreemptivePriority
                        stations. The larger goes first.
                      format: int32
                      type: integer
                    routing:
                      description: |-
                        routing takes the place of visits with the chance of each move between stations.
                        What the chances from a station leave of 1 is the chance that the request ends there.
                      items:
                        description: Move is one element of a routing matrix.
                        properties:
                          from:
                            description: from is the station that a request leaves.
                              Without it, the move is a request's first.
                            maxLength: 253
                            type: string
                          probability:
                            description: probability is the chance of the move. The
                              default is 1.
                            type: number
                          to:
                            description: to is the station that it goes to.
                            maxLength: 253
                            type: string
                        required:
                        - to
                        type: object
                      maxItems: 100000
                      type: array
                    serviceTimes:
                      additionalProperties:
                        description: 'Duration is a time with its unit: 250us, 1.5ms,
                          2e-7s, 1m30s.'
                        maxLength: 64
                        type: string
                      description: serviceTimes gives, by station, the mean length
                        of one visit, in place of a demand.
                      maxProperties: 10000
                      type: object
                    share:
                      description: share is each client's weight at a FairShare station.
                        The default is 1.
                      type: number
                    thinkTime:
                      description: thinkTime is a client's mean pause between a reply
                        and its next request.
                      maxLength: 64
                      type: string
                    visits:
                      additionalProperties:
                        type: number
                      description: |-
                        visits gives, by station, the number of visits that a request makes; a fraction is the
                        chance of one more. The default is 1. A request takes its stations in turn, in their order.
                      maxProperties: 10000
                      type: object
                  required:
                  - name
                  type: object
                maxItems: 1000
                type: array
              limits:
                description: limits bound the requests that several classes together
                  may have admitted.
                items:
                  description: |-
                    SharedLimit is a pool, of connections or of memory say, from which a request takes
                    its part on admission and holds it to its end.
                  properties:
                    classes:
                      description: classes names those that draw on the pool. The
                        default is all.
                      items:
                        maxLength: 253
                        type: string
                      maxItems: 1000
                      type: array
                    maxConcurrent:
                      description: 'maxConcurrent is the size of the pool: in requests,
                        or in units where those are given.'
                      x-kubernetes-int-or-string: true
                    name:
                      description: name labels the limit in status.
                      maxLength: 253
                      type: string
                    units:
                      additionalProperties:
                        format: int32
                        type: integer
                      description: units gives, by class, how much of the pool one
                        request holds. The default is 1.
                      maxProperties: 1000
                      type: object
                  required:
                  - maxConcurrent
                  - name
                  type: object
                maxItems: 1000
                type: array
              objectives:
                description: objectives are the targets that the ObjectivesMet condition
                  reports on.
                items:
                  description: Objective is a target for one part of a model. Name
                    one part, and give at least one limit.
                  properties:
                    entry:
                      description: entry names an entry of a LayeredModel, over all
                        its callers.
                      maxLength: 253
                      type: string
                    maxResponseTime:
                      description: maxResponseTime limits the mean response time of
                        a workload or an entry, or its percentile.
                      maxLength: 64
                      type: string
                    maxUtilization:
                      description: maxUtilization limits the busy share, from 0 to
                        1, of a task, a processor or a station.
                      type: number
                    minThroughput:
                      description: minThroughput is the least rate that a workload
                        or an entry must reach.
                      maxLength: 64
                      type: string
                    percentile:
                      description: |-
                        percentile, such as 95 or 99.9, makes maxResponseTime a limit on that
                        percentile. Only a simulation can judge it.
                      type: number
                    processor:
                      description: processor names a processor of a LayeredModel,
                        or a task with cores of its own.
                      maxLength: 253
                      type: string
                    station:
                      description: station names a station of a QueueingModel or a
                        WorkflowModel.
                      maxLength: 253
                      type: string
                    task:
                      description: task names a task of a LayeredModel.
                      maxLength: 253
                      type: string
                    workload:
                      description: workload names a client task, an entry with an
                        arrivalRate, or a QueueingModel's class.
                      maxLength: 253
                      type: string
                  type: object
                maxItems: 1000
                type: array
              requireObjectives:
                description: |-
                  requireObjectives makes the resource unhealthy (Stalled, not Ready) unless
                  its objectives are met. That holds a rollout only if the rollout is in a
                  later Argo CD sync wave, or in a Flux Kustomization that depends on this
                  resource's.
                type: boolean
              solver:
                description: solver chooses how the model is solved.
                properties:
                  algorithm:
                    description: |-
                      algorithm forces one algorithm, and its method unless method is given. By default the
                      most accurate one that is quick enough is chosen. For networks: ExactMVA, Convolution,
                      Kobayashi, Linearizer, Schweitzer, Reiser and Bard. For limits and locks: BirthDeath,
                      AdmissionChain, BrandwajnManifold, BrandwajnIteration, BrandwajnElastic, AggregatedChain,
                      EquilibriumPoint, Bard and HierarchicalSimulation. For any model: FullSimulation and, with
                      no overlap or FairShare, MarkovChain.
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
              source:
                description: source takes the place of stations and classes with a
                  model in JMVA's format.
                properties:
                  configMapKeyRef:
                    description: |-
                      configMapKeyRef takes the text from a ConfigMap in the same namespace. A
                      change to it solves the model again.
                    properties:
                      key:
                        description: key is the key, in data or binaryData, that holds
                          the model.
                        maxLength: 253
                        type: string
                      name:
                        description: name is the name of the ConfigMap.
                        maxLength: 253
                        type: string
                    required:
                    - key
                    - name
                    type: object
                  inline:
                    description: inline is the text of the model.
                    maxLength: 1048576
                    type: string
                  timeUnit:
                    description: 'timeUnit is what one unit of time in the text stands
                      for: s (the default), ms, or a time such as 10ms.'
                    maxLength: 64
                    type: string
                  variables:
                    additionalProperties:
                      type: number
                    description: variables give values to the text's SPEX or LQX variables,
                      named without the $.
                    maxProperties: 10000
                    type: object
                type: object
              stations:
                description: 'stations are where requests are served: processors,
                  disks, links and delays.'
                items:
                  description: QueueingStation is a set of identical servers with
                    one queue. Service times are exponential.
                  properties:
                    name:
                      description: name is what a class's demands refer to.
                      maxLength: 253
                      type: string
                    replicas:
                      description: |-
                        replicas is the number of copies, each with its own queue. A visit goes to one of
                        them at random, so a class's demand is the total over all. The default is 1.
                      format: int32
                      maximum: 10000
                      minimum: 1
                      type: integer
                    scheduling:
                      description: |-
                        scheduling is the order of service. ProcessorSharing, the default, is time slicing.
                        FCFS serves in order of arrival. When all visits take the same mean time the two have
                        the same means, but different percentiles. Priority takes the class with the highest priority next;
                        PreemptivePriority also interrupts a lower one. FairShare serves each client, over
                        the long run, in proportion to its class's share. Delay has no queue. Think is a
                        delay that counts as clients' think time, and not in their response time.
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
                      description: servers is the number of servers of each replica,
                        or Unlimited. The default is 1.
                      x-kubernetes-int-or-string: true
                    speeds:
                      description: |-
                        speeds makes a ProcessorSharing station load-dependent, in place of servers: the
                        work that it does in a second with 1, 2, ... requests present. The last holds for any more,
                        so an open stream that brings more work than the last saturates the station, even if
                        an earlier speed is higher.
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
                description: suspend pauses solving in a cluster. The last figures
                  stay in status.
                type: boolean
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
              classes:
                description: |-
                  classes has each class's wait for admission, and its bounds. Its throughput and
                  response time are in workloads.
                items:
                  description: ClassStatus is what a QueueingModel knows of a class
                    beyond its workload's figures.
                  properties:
                    admissionWaitSeconds:
                      description: |-
                        admissionWaitSeconds is the mean wait for limits and locks, which is part of the
                        response time. It is absent for a class that has none, or is saturated.
                      type: number
                    admitted:
                      description: admitted is the mean number of requests past admission,
                        for a class with a limit or a lock.
                      type: number
                    asymptoticBounds:
                      description: |-
                        asymptoticBounds follow from the demands alone: no queueing at best, and at worst
                        every other client ahead at every station. They bound means, and no percentile.
                      properties:
                        maxResponseTimeSeconds:
                          description: maxResponseTimeSeconds is the greatest mean
                            response time.
                          type: number
                        maxThroughput:
                          description: maxThroughput is the most throughput, a second.
                          type: number
                        minResponseTimeSeconds:
                          description: minResponseTimeSeconds is the least mean response
                            time.
                          type: number
                        minThroughput:
                          description: minThroughput is the least throughput, a second.
                          type: number
                      type: object
                    balancedBounds:
                      description: |-
                        balancedBounds are the tighter ones from networks whose stations all have the mean
                        demand, or the largest. They need whole clients, no open class, no wait for admission,
                        and single servers whose scheduling keeps a product form.
                      properties:
                        maxResponseTimeSeconds:
                          description: maxResponseTimeSeconds is the greatest mean
                            response time.
                          type: number
                        maxThroughput:
                          description: maxThroughput is the most throughput, a second.
                          type: number
                        minResponseTimeSeconds:
                          description: minResponseTimeSeconds is the least mean response
                            time.
                          type: number
                        minThroughput:
                          description: minThroughput is the least throughput, a second.
                          type: number
                      type: object
                    maxArrivalRate:
                      description: |-
                        maxArrivalRate is the highest rate, a second, that an open class can sustain while the
                        classes in its line grow with it and the others stay as they are. The Simulation
                        method gives none for a class with a limit or a lock.
                      type: number
                    name:
                      description: name is the class's name.
                      type: string
                  required:
                  - name
                  type: object
                type: array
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
              limits:
                description: limits has the use of each class's maxConcurrent, of
                  each shared limit and of each lock.
                items:
                  description: LimitStatus is the use of a limit or a lock.
                  properties:
                    admitted:
                      description: admitted is the mean number of requests that hold
                        it.
                      type: number
                    distribution:
                      description: |-
                        distribution gives the share of time with each number of them, leaving out the numbers
                        that are very rare. It is absent when the algorithm finds only means.
                      items:
                        description: AdmittedShare is one point of the distribution
                          of the number admitted.
                        properties:
                          admitted:
                            description: admitted is a number of requests.
                            format: int32
                            type: integer
                          probability:
                            description: probability is the share of time with that
                              many admitted.
                            type: number
                        required:
                        - admitted
                        - probability
                        type: object
                      type: array
                    kind:
                      description: kind is Limit or Lock.
                      enum:
                      - Task
                      - Processor
                      - Station
                      - Limit
                      - Lock
                      type: string
                    name:
                      description: name is a shared limit's name, a lock's or, for
                        a class's own maxConcurrent, the class's.
                      type: string
                    utilization:
                      description: utilization is the taken share of a limit, or the
                        share of time that a lock is held, from 0 to 1.
                      type: number
                  required:
                  - admitted
                  - kind
                  - name
                  - utilization
                  type: object
                type: array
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
                  description: QueueingStationStatus is the load on a station.
                  properties:
                    busyServers:
                      description: busyServers is the work done in a second. Without
                        speeds, that is the mean number of servers in use.
                      type: number
                    classes:
                      description: classes has the part of each class that visits
                        the station.
                      items:
                        description: StationClassStatus is one class at one station.
                        properties:
                          busyServers:
                            description: busyServers is the work done in a second.
                              Without speeds, that is the mean number of servers in
                              use.
                            type: number
                          name:
                            description: name is the class's name.
                            type: string
                          queueLength:
                            description: queueLength is the mean number of requests
                              waiting or in service. It is absent when unbounded.
                            type: number
                          residenceTimeSeconds:
                            description: |-
                              residenceTimeSeconds is the time that a request spends here, waiting and in service,
                              over all its visits. It is absent when unbounded.
                            type: number
                          throughput:
                            description: throughput counts the visits served, a second.
                            type: number
                          utilization:
                            description: |-
                              utilization is the busy share of the servers, from 0 to 1. With speeds it is the work
                              done as a share of what the station can sustain with a long queue: its last speed, or
                              more if few clients or a limit keep its queue from slowing it so far. It is 1 for any
                              work above that rate, and absent where there is no queue.
                            type: number
                        required:
                        - busyServers
                        - name
                        - throughput
                        type: object
                      type: array
                    name:
                      description: name is the station's name.
                      type: string
                    queueLength:
                      description: queueLength is the mean number of requests waiting
                        or in service. It is absent when unbounded.
                      type: number
                    saturated:
                      description: saturated marks a station at which requests pile
                        up without bound.
                      type: boolean
                    throughput:
                      description: throughput counts the visits served, a second.
                      type: number
                    utilization:
                      description: |-
                        utilization is the busy share of the servers, from 0 to 1. With speeds it is the work
                        done as a share of what the station can sustain with a long queue: its last speed, or
                        more if few clients or a limit keep its queue from slowing it so far. It is 1 for any
                        work above that rate, and absent where there is no queue.
                      type: number
                  required:
                  - busyServers
                  - name
                  - throughput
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
