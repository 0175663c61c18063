apiVersion: apps/v1
kind: Deployment
{{ include "lqn.metadata" (dict "root" . "name" (include "lqn.name" .) "namespace" .Release.Namespace) }}
spec:
  replicas: {{ int .Values.manager.replicas }}
  selector:
    matchLabels:
      {{- include "lqn.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "lqn.labels" . | fromYaml) (.Values.manager.labels | default dict) | toYaml | nindent 8 }}
      {{- with .Values.manager.annotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "lqn.name" . }}
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      {{- with .Values.imagePullSecrets }}
      imagePullSecrets:
        {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- range $field, $value := pick .Values.manager "nodeSelector" "tolerations" "affinity" "topologySpreadConstraints" "priorityClassName" }}
      {{- if $value }}
      {{- dict $field $value | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      containers:
        - name: manager
          image: {{ include "lqn.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          command: [/manager]
          args:
            - --leader-elect
            - --metrics-address=:8080
            - --health-address=:8081
            {{- if (.Values.metrics).authenticate }}
            - --metrics-auth
            {{- end }}
            - --verbosity={{ int .Values.manager.verbosity }}
            {{- with .Values.watchNamespaces }}
            - --namespaces={{ join "," . }}
            {{- end }}
            {{- with .Values.solver }}
            - --in-process={{ .inProcess }}
            - --max-concurrent-solves={{ int .maxConcurrentSolves }}
            {{- with .maxConcurrentPods }}
            - --max-concurrent-pods={{ int . }}
            {{- end }}
            {{- with .stuckAfter }}
            - --stuck-after={{ . }}
            {{- end }}
            - --solve-timeout={{ .timeout }}
            - --max-attempts={{ int .maxAttempts }}
            - --retry-delay={{ .retryDelay }}
            - --job-ttl={{ .jobTTL }}
            {{- end }}
            - {{ print "--worker-image=" (.Values.solver.image | default (include "lqn.image" .)) | quote }}
            - {{ print "--worker-pod=" (include "lqn.workerPod" .) | quote }}
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef: {fieldPath: metadata.namespace}
            - name: GOMAXPROCS
              valueFrom:
                resourceFieldRef: {resource: limits.cpu, divisor: "1"}
            - name: GOMEMLIMIT
              valueFrom:
                resourceFieldRef: {resource: limits.memory, divisor: "1"}
          ports:
            - {name: metrics, containerPort: 8080}
            - {name: health, containerPort: 8081}
          livenessProbe:
            httpGet: {path: /healthz, port: health}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: health}
            timeoutSeconds: 5
          resources:
            {{- toYaml .Values.manager.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
