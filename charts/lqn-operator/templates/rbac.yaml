{{- $name := include "lqn.name" . -}}
apiVersion: v1
kind: ServiceAccount
{{ include "lqn.metadata" (dict "root" . "name" $name "namespace" .Release.Namespace) }}
{{ include "lqn.boundRole" (dict "root" . "file" "leader-election" "name" (print $name "-leader-election") "namespace" .Release.Namespace) }}
{{- range .Values.watchNamespaces | default (list "") }}
{{ include "lqn.boundRole" (dict "root" $ "file" "manager" "name" $name "namespace" .) }}
{{- end }}
{{- if (.Values.metrics).authenticate }}
{{- /* The namespace keeps it apart from that of another release of the same name. */}}
{{ include "lqn.boundRole" (dict "root" . "file" "metrics-auth" "name" (print $name "-metrics-auth-" .Release.Namespace)) }}
{{- end }}
