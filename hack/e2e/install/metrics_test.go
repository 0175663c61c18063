//go:build e2e

package install

import (
	"fmt"
	"net/http"
	"strings"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

// checkChartRolesGuardMetrics scrapes a release with metrics.authenticate as its ServiceMonitor says to.
func (c cluster) checkChartRolesGuardMetrics() {
	var pods corev1.PodList
	if err := c.Client.List(c.t.Context(), &pods, client.InNamespace(releaseNamespace)); err != nil || len(pods.Items) == 0 {
		c.t.Fatalf("found no manager: %v", err)
	}
	manager, err := c.Node.Container(&pods.Items[0])
	if err != nil {
		c.t.Fatal(err)
	}
	c.kubectl("create", "clusterrolebinding", "scraper", "--clusterrole="+releaseName+"-metrics-reader", "--serviceaccount=default:scraper")
	for name, want := range map[string]int{"scraper": http.StatusOK, "other": http.StatusForbidden} {
		c.kubectl("create", "serviceaccount", name, "--namespace=default")
		account, err := c.ServiceAccountConfig(c.t.Context(), "default", name)
		if err != nil {
			c.t.Fatal(err)
		}
		scraper, err := rest.HTTPClientFor(&rest.Config{BearerToken: account.BearerToken, TLSClientConfig: rest.TLSClientConfig{Insecure: true}})
		if err != nil {
			c.t.Fatal(err)
		}
		c.eventually(func() error {
			response, err := scraper.Get(strings.Replace(manager.URL("metrics"), "http:", "https:", 1) + "/metrics")
			if err != nil {
				return err
			}
			defer response.Body.Close()
			if response.StatusCode != want {
				return fmt.Errorf("%s got %s, want %d", name, response.Status, want)
			}
			return nil
		})
	}
}
