# Written by `make generate`. It is a copy of config/crd/bases/capacity.lqn.dev_solverruns.yaml.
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
        description: |-
          SolverRun is one solve: an immutable input, its Job and its full result. The
          operator makes these. A sweep has one for its input, and one for each shard of its result.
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
            description: spec is what to solve. It never changes.
            properties:
              input:
                description: |-
                  input is a JSON array, gzipped and in base64: the model, with any text from a
                  ConfigMap in place, or the sweep and then its model. A shard has none.
                maxLength: 524288
                type: string
              inputHash:
                description: inputHash identifies the input and the solver's version.
                maxLength: 64
                type: string
              kind:
                description: kind is the kind of the model or sweep that is solved.
                maxLength: 63
                type: string
              memoryMiB:
                description: memoryMiB is how much memory a worker is expected to
                  need.
                format: int32
                maximum: 1048576
                minimum: 0
                type: integer
              parallelism:
                description: parallelism is how many pods solve a sweep's shards at
                  once.
                format: int32
                maximum: 64
                minimum: 0
                type: integer
              shardPoints:
                description: |-
                  shardPoints is the number of points in each shard of a sweep. The run named
                  as this one, with -0 added, receives the first shard's result, and so on.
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
            description: status is how the solve stands, and its result.
            properties:
              completedPoints:
                description: completedPoints is how many points of a sweep are solved
                  so far.
                format: int64
                type: integer
              conditions:
                description: conditions are Ready, Reconciling and Stalled, as on
                  a model.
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
              failures:
                description: failures are the attempts that failed, oldest first.
                items:
                  description: Failure is an attempt that ended with no result.
                  properties:
                    message:
                      description: message is the cause in a sentence.
                      maxLength: 1024
                      type: string
                    reason:
                      description: reason is the cause in one word, as the Ready condition
                        gives it.
                      maxLength: 63
                      type: string
                    time:
                      description: time is when the operator saw the failure.
                      format: date-time
                      type: string
                  required:
                  - message
                  - reason
                  - time
                  type: object
                maxItems: 16
                type: array
              interruptions:
                description: |-
                  interruptions are the attempts that ended through no fault of the solve's: a pod was
                  preempted, say, or never started. They do not count as failures.
                properties:
                  count:
                    description: count is how many there were.
                    format: int32
                    minimum: 1
                    type: integer
                  last:
                    description: last is the latest of them.
                    properties:
                      message:
                        description: message is the cause in a sentence.
                        maxLength: 1024
                        type: string
                      reason:
                        description: reason is the cause in one word, as the Ready
                          condition gives it.
                        maxLength: 63
                        type: string
                      time:
                        description: time is when the operator saw the failure.
                        format: date-time
                        type: string
                    required:
                    - message
                    - reason
                    - time
                    type: object
                required:
                - count
                - last
                type: object
              jobName:
                description: jobName names the Job of the latest attempt.
                maxLength: 63
                type: string
              observedGeneration:
                default: -1
                description: observedGeneration is the generation that the conditions
                  describe, and -1 until there are any.
                format: int64
                type: integer
              result:
                description: |-
                  result is a model's whole status as gzipped JSON, or a shard's points.
                  lqn solve and lqn sweep print it, given the runs as kubectl get -o json does.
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
