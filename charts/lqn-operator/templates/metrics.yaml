{{- $name := include "lqn.name" . -}}
apiVersion: v1
kind: Service
{{ include "lqn.metadata" (dict "root" . "name" (print $name "-metrics") "namespace" .Release.Namespace) }}
spec:
  selector:
    {{- include "lqn.selector" . | nindent 4 }}
  ports:
    - {name: metrics, port: 8080, targetPort: metrics}
{{- if .Values.serviceMonitor.install }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
{{ include "lqn.metadata" (dict "root" . "name" $name "namespace" .Release.Namespace "labels" .Values.serviceMonitor.labels) }}
spec:
  selector:
    matchLabels:
      {{- include "lqn.selector" . | nindent 6 }}
  endpoints:
    - port: metrics
      interval: {{ .Values.serviceMonitor.interval }}
      # A prediction's namespace label is its model's, not the manager's.
      honorLabels: true
      {{- if (.Values.metrics).authenticate }}
      scheme: https
      bearerTokenFile: /var/run/secrets/kubernetes.io/serviceaccount/token
      # The manager signs its own certificate, anew at each start.
      tlsConfig: {insecureSkipVerify: true}
      {{- end }}
{{- end }}
{{- if .Values.prometheusRule.install }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
{{ include "lqn.metadata" (dict "root" . "name" $name "namespace" .Release.Namespace "labels" .Values.prometheusRule.labels) }}
spec:
  {{- (.Files.Get "generated/alerts.yaml" | fromYaml).spec | toYaml | nindent 2 }}
{{- end }}
