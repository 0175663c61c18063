{{- if .Values.userRoles.install }}
{{- $roles := list "viewer" "editor" }}
{{- if (.Values.metrics).authenticate }}
{{- $roles = append $roles "metrics-reader" }}
{{- end }}
{{- range $roles }}
{{- $role := printf "generated/roles/%s.yaml" . | $.Files.Get | fromYaml }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
{{ include "lqn.metadata" (dict "root" $ "name" (printf "%s-%s" (include "lqn.name" $) .) "labels" $role.metadata.labels) }}
rules:
  {{- toYaml $role.rules | nindent 2 }}
{{- end }}
{{- end }}
