package controllers

// Models and sweeps are read from the API server at each reconcile, since the cache holds no spec and no status.

import (
	"context"
	"encoding/json"
	"errors"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/apimachinery/pkg/runtime/serializer"
	"k8s.io/client-go/rest"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/client/apiutil"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
)

// objects reads and writes our kinds as JSON, where a typed client would decode each reply whole.
type objects struct{ api rest.Interface }

func newObjects(manager ctrl.Manager) (objects, error) {
	api, err := apiutil.RESTClientForGVK(v1alpha1.GroupVersion.WithKind(runKind), false, false,
		manager.GetConfig(), serializer.NewCodecFactory(manager.GetScheme()), manager.GetHTTPClient())
	return objects{api}, err
}

func address(request *rest.Request, kind string, key client.ObjectKey) *rest.Request {
	plural, _ := meta.UnsafeGuessKindToResource(v1alpha1.GroupVersion.WithKind(kind))
	return request.Namespace(key.Namespace).Resource(plural.Resource).Name(key.Name)
}

// read returns an object's outline, and its JSON.
func (o objects) read(ctx context.Context, kind resource.Kind, key client.ObjectKey) (resource.Resource, parts, error) {
	var p parts
	reply := address(o.api.Get(), kind.Name, key).Do(ctx)
	text, err := reply.Raw()
	if err != nil {
		return nil, p, reply.Error()
	}
	if err := json.Unmarshal(text, &p); err != nil {
		return nil, p, err
	}
	r, err := p.outline(kind)
	return r, p, err
}

// writeStatus sends back what was read, with the status of r.
func (o objects) writeStatus(ctx context.Context, read parts, r resource.Resource) (err error) {
	if read.Status, err = json.Marshal(runs.StatusOf(r)); err != nil {
		return err
	}
	text, err := json.Marshal(read)
	if err != nil {
		return err
	}
	return address(o.api.Put(), read.Kind, client.ObjectKeyFromObject(r.Object())).SubResource("status").Body(text).Do(ctx).Error()
}

// lacksKind tells a kind whose CRD is missing from an object that is, whose error names it.
func lacksKind(err error) bool {
	status, isStatus := errors.AsType[*apierrors.StatusError](err)
	return isStatus && apierrors.IsNotFound(err) &&
		(apierrors.IsUnexpectedServerError(err) || status.Status().Details == nil || status.Status().Details.Name == "")
}
