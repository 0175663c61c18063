//go:build e2e

package operator

// Admission webhooks of the tests' own, which play a busy quota, Kueue and the like.

import (
	"context"
	"encoding/json"
	"encoding/pem"
	"net/http"
	"net/http/httptest"
	"sync/atomic"

	admissionv1 "k8s.io/api/admission/v1"
	registrationv1 "k8s.io/api/admissionregistration/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

// admit has the API server ask answer about each new object of a resource in the namespace, until lift is called.
func (s *space) admit(resource string, answer func() admissionv1.AdmissionResponse) (lift func()) {
	s.Helper()
	return s.admitOn(registrationv1.Create, resource, answer)
}

// admitOn is admit for any operation.
func (s *space) admitOn(operation registrationv1.OperationType, resource string, answer func() admissionv1.AdmissionResponse) (lift func()) {
	s.Helper()
	var asked, lifted atomic.Bool
	server := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		var review admissionv1.AdmissionReview
		if err := json.NewDecoder(request.Body).Decode(&review); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		asked.Store(true)
		response := admissionv1.AdmissionResponse{Allowed: true}
		if review.Request.Resource.Resource == resource && review.Request.Name != "default" && !lifted.Load() {
			response = answer()
		}
		response.UID = review.Request.UID
		_ = json.NewEncoder(w).Encode(admissionv1.AdmissionReview{TypeMeta: review.TypeMeta, Response: &response}) // The API server reports a lost reply.
	}))
	s.Cleanup(server.Close)
	configuration := &registrationv1.MutatingWebhookConfiguration{
		ObjectMeta: metav1.ObjectMeta{GenerateName: s.namespace},
		Webhooks: []registrationv1.MutatingWebhook{{
			Name: "test.lqn.dev",
			ClientConfig: registrationv1.WebhookClientConfig{
				URL: &server.URL, CABundle: pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}),
			},
			Rules: []registrationv1.RuleWithOperations{{
				Operations: []registrationv1.OperationType{operation},
				Rule:       registrationv1.Rule{APIGroups: []string{"*"}, APIVersions: []string{"*"}, Resources: []string{resource}},
			}, {
				Operations: []registrationv1.OperationType{registrationv1.Create},
				Rule:       registrationv1.Rule{APIGroups: []string{""}, APIVersions: []string{"*"}, Resources: []string{"configmaps"}},
			}},
			NamespaceSelector:       &metav1.LabelSelector{MatchLabels: map[string]string{corev1.LabelMetadataName: s.namespace}},
			SideEffects:             new(registrationv1.SideEffectClassNone),
			AdmissionReviewVersions: []string{"v1"},
		}},
	}
	must(s, cluster.Client.Create(s.Context(), configuration))
	s.Cleanup(func() { must(s, cluster.Client.Delete(context.Background(), configuration)) })
	eventually(s, func() error {
		if err := s.api.Create(s.Context(), &corev1.ConfigMap{ObjectMeta: metav1.ObjectMeta{Name: "probe"}}, client.DryRunAll); err != nil {
			return err
		}
		return expect(asked.Load(), "the webhook is not in force")
	})
	return func() { lifted.Store(true) }
}

// mutate sets a field of each new object of a resource to a JSON value.
func (s *space) mutate(resource, path, value string) (lift func()) {
	s.Helper()
	return s.admit(resource, func() admissionv1.AdmissionResponse {
		return admissionv1.AdmissionResponse{
			Allowed: true, PatchType: new(admissionv1.PatchTypeJSONPatch),
			Patch: []byte(`[{"op": "add", "path": "` + path + `", "value": ` + value + `}]`),
		}
	})
}

func (s *space) suspendJobs() (lift func()) { return s.mutate("jobs", "/spec/suspend", "true") }

func (s *space) gatePods() (lift func()) {
	return s.mutate("pods", "/spec/schedulingGates", `[{"name": "test.lqn.dev/quota"}]`)
}
