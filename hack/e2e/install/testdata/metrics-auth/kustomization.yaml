resources: [../../../../../config/default]
components: [../../../../../config/metrics-auth]
