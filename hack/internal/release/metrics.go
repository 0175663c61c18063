package release

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"

	"lqn.dev/operator/hack/internal/localcluster"
)

// Metrics scrapes a manager, and returns the name, the type and the labels of
// each of the operator's own metrics. Only one that has a series shows.
func Metrics(ctx context.Context, manager *localcluster.Manager) (Facts, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, manager.URL("metrics")+"/metrics", nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the manager's /metrics answers %s", response.Status)
	}
	return metricFacts(response.Body)
}

func metricFacts(exposition io.Reader) (Facts, error) {
	parser := expfmt.NewTextParser(model.UTF8Validation)
	families, err := parser.TextToMetricFamilies(exposition)
	facts := Facts{}
	for name, family := range families {
		if !strings.HasPrefix(name, "lqn_") {
			continue
		}
		facts.Addf("metric: %s is a %s", name, strings.ToLower(family.GetType().String()))
		for _, series := range family.GetMetric() {
			for _, label := range series.GetLabel() {
				facts.Addf("metric: %s has the label %s", name, label.GetName())
			}
		}
	}
	return facts, err
}
