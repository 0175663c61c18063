//go:build e2e

package operator

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/standin"
)

func get(t *testing.T, from *http.Client, url string) (code int, text string, err error) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	must(t, err)
	response, err := from.Do(request)
	if err != nil {
		return 0, "", err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return response.StatusCode, string(body), err
}

func fetch(t *testing.T, url string) string {
	t.Helper()
	code, text, err := get(t, http.DefaultClient, url)
	must(t, err)
	must(t, expect(code == http.StatusOK, "%s answers %d: %s", url, code, text))
	return text
}

// scrape returns a manager's metrics by series, written as Prometheus writes them.
func scrape(t *testing.T, manager *localcluster.Manager) map[string]float64 {
	t.Helper()
	values := map[string]float64{}
	for line := range strings.Lines(fetch(t, manager.URL("metrics")+"/metrics")) {
		if space := strings.LastIndexByte(line, ' '); !strings.HasPrefix(line, "#") {
			value, err := strconv.ParseFloat(strings.TrimSpace(line[space:]), 64)
			must(t, err)
			values[line[:space]] = value
		}
	}
	return values
}

func count(values map[string]float64, inSeries string) (n int) {
	for series := range values {
		if strings.Contains(series, inSeries) {
			n++
		}
	}
	return n
}

func TestMetrics(t *testing.T) {
	manager := startManager(t)
	s := newSpace(t)
	cluster.Node.InjectOnce(s.namespace, standin.Killed)
	model := s.solved("calls", 35)
	owner := fmt.Sprintf(`kind="LayeredModel",name="calls",namespace=%q`, s.namespace)
	for series, want := range map[string]float64{
		`lqn_state{` + owner + `,reason="Solved",state="Ready"}`:                                   1,
		`lqn_predicted_throughput_per_second{` + owner + `,workload="call"}`:                       2500.0 / 3600,
		`lqn_predicted_response_time_seconds{` + owner + `,workload="call"}`:                       erlangSeconds(35),
		`lqn_predicted_utilization_ratio{` + owner + `,resource="operators",resource_kind="task"}`: 31.25 / 35,
		`lqn_objective_met{` + owner + `,objective="call response time"}`:                          1,
		`lqn_solves_total{kind="LayeredModel",reason="Solved"}`:                                    1,
		`lqn_solve_duration_seconds_count{kind="LayeredModel"}`:                                    1,
		`lqn_attempt_failures_total{reason="WorkerFailed"}`:                                        1,
	} {
		eventually(t, func() error {
			got := scrape(t, manager)[series]
			return expect(math.Abs(got/want-1) < 1e-4, "%s is %g, want %g", series, got, want)
		})
	}

	rules, err := os.ReadFile(filepath.Join(localcluster.Root(), "config", "prometheus", "alerts.yaml"))
	must(t, err)
	values := scrape(t, manager)
	for _, name := range regexp.MustCompile(`lqn_\w+`).FindAllString(string(rules), -1) {
		if count(values, name) == 0 {
			t.Errorf("an alert rule reads %s, which is not exported", name)
		}
	}

	s.delete(model)
	eventually(t, func() error {
		values := scrape(t, manager)
		return expect(count(values, s.namespace) == 0 && values["lqn_solves_running"] == 0, "the deleted model still has series or a slot")
	})
}

func TestLivenessAndLogs(t *testing.T) {
	manager := startManager(t)
	s := newSpace(t)
	s.solved("calls", 35)
	probe := manager.Pod.Spec.Containers[0].LivenessProbe.HTTPGet
	fetch(t, manager.URL(probe.Port.String())+probe.Path)

	manager.Stop()
	told := false
	for line := range strings.Lines(manager.Log()) {
		var entry struct{ Msg, Namespace, Name string }
		if err := json.Unmarshal([]byte(line), &entry); err != nil {
			t.Errorf("this line of the log is not JSON: %s", line)
		}
		told = told || entry.Msg == "Solved" && entry.Namespace == s.namespace && entry.Name == "calls"
	}
	if !told {
		t.Error("the log does not tell of the solve")
	}
}

func TestMetricsNeedPermission(t *testing.T) {
	s := newSpace(t)
	grant := func(account string, rules ...rbacv1.PolicyRule) {
		namespace, name, _ := strings.Cut(account, "/")
		metadata := metav1.ObjectMeta{Name: s.namespace + "-" + name}
		for _, object := range []client.Object{&rbacv1.ClusterRole{ObjectMeta: metadata, Rules: rules}, &rbacv1.ClusterRoleBinding{
			ObjectMeta: metadata, RoleRef: rbacv1.RoleRef{Kind: "ClusterRole", Name: metadata.Name},
			Subjects: []rbacv1.Subject{{Kind: rbacv1.ServiceAccountKind, Namespace: namespace, Name: name}},
		}} {
			must(t, cluster.Client.Create(t.Context(), object))
			t.Cleanup(func() { must(t, cluster.Client.Delete(context.Background(), object)) })
		}
	}
	grant("lqn-system/lqn-operator",
		rbacv1.PolicyRule{APIGroups: []string{"authentication.k8s.io"}, Resources: []string{"tokenreviews"}, Verbs: []string{"create"}},
		rbacv1.PolicyRule{APIGroups: []string{"authorization.k8s.io"}, Resources: []string{"subjectaccessreviews"}, Verbs: []string{"create"}})
	grant(s.namespace+"/prometheus", rbacv1.PolicyRule{NonResourceURLs: []string{"/metrics"}, Verbs: []string{"get"}})
	manager := startManager(t, "--metrics-auth")
	s.solved("calls", 35)

	address := strings.Replace(manager.URL("metrics"), "http:", "https:", 1)
	for account, want := range map[string]int{"": http.StatusUnauthorized, "stranger": http.StatusForbidden, "prometheus": http.StatusOK} {
		config := &rest.Config{TLSClientConfig: rest.TLSClientConfig{Insecure: true}} // The manager signs its own certificate.
		if account != "" {
			must(t, s.api.Create(t.Context(), &corev1.ServiceAccount{ObjectMeta: metav1.ObjectMeta{Name: account}}))
			identity, err := cluster.ServiceAccountConfig(t.Context(), s.namespace, account)
			must(t, err)
			config.BearerToken = identity.BearerToken
		}
		scraper, err := rest.HTTPClientFor(config)
		must(t, err)
		eventually(t, func() error {
			code, text, err := get(t, scraper, address+"/metrics")
			shown := strings.Contains(text, s.namespace+`"`)
			return errors.Join(err, expect(code == want && shown == (want == http.StatusOK), "%q gets %d, want %d: %.200s", account, code, want, text))
		})
	}
	t.Logf("With authentication, the manager's peak memory was %d MB.", peakMB(t, manager))
}
