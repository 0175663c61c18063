package controllers

// How the cache is filled. Where the API server cannot stream a list, client-go
// asks for all of it in one reply; here it comes in pages, each slimmed before
// the next is read. And a kind or a namespace that cannot be listed counts as
// empty until it can, so that the manager serves the others.

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	metainternal "k8s.io/apimachinery/pkg/apis/meta/internalversion"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/util/wait"
	"k8s.io/apimachinery/pkg/watch"
	toolscache "k8s.io/client-go/tools/cache"
	ctrl "sigs.k8s.io/controller-runtime"
)

const (
	// pageLength makes a page of the largest objects 15 MiB, which labels can make 100 MB once decoded.
	pageLength = 10
	// podPageLength is for what holds a pod's spec, which can take 30 times its size once decoded.
	podPageLength = 2
	// probeInterval is how often a list that is refused is tried again.
	probeInterval = 3 * time.Second
	// refusalPatience is how long a filled cache is kept through refusals, which an API server also gives as it starts.
	refusalPatience = time.Minute
)

// lister lists and watches one kind, in one namespace or in all.
type lister struct {
	api  toolscache.ListerWatcherWithContext
	kind string
	// namespaced is true if the manager's rights come from a Role in each namespace, which goes with it.
	namespaced bool
	// page is held while a page is in memory, by all of the manager's listers.
	page *sync.Mutex

	filled, unserved atomic.Bool
}

// refused is true for the errors of a missing CRD and of a missing Role.
func (l *lister) refused(err error) bool {
	return apierrors.IsNotFound(err) || l.namespaced && apierrors.IsForbidden(err)
}

// list passes over the version that is asked for, with which the API server would ignore the limit. The latest will always do.
func (l *lister) list(ctx context.Context, _ metav1.ListOptions) (runtime.Object, error) {
	all, err := l.listPages(ctx)
	for deadline := time.Now().Add(refusalPatience); l.refused(err) && l.filled.Load() && time.Now().Before(deadline); {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(probeInterval):
			all, err = l.listPages(ctx)
		}
	}
	if !l.refused(err) {
		return all, err
	}
	message := "A watched namespace is not served, since it or the manager's Role in it is missing"
	if apierrors.IsNotFound(err) {
		message = "A kind is not served, since its CRD is missing"
	}
	ctrl.Log.Error(err, message, "kind", l.kind)
	l.filled.Store(false)
	l.unserved.Store(true)
	return &metainternal.List{}, nil
}

func (l *lister) listPages(ctx context.Context) (*metainternal.List, error) {
	all := &metainternal.List{}
	for more := true; more; more = all.Continue != "" {
		if err := l.addPage(ctx, all); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (l *lister) addPage(ctx context.Context, all *metainternal.List) error {
	l.page.Lock()
	defer l.page.Unlock()
	options := metav1.ListOptions{Limit: pageLength, Continue: all.Continue}
	if l.kind == "Pod" || l.kind == "Job" {
		options.Limit = podPageLength
	}
	page, err := l.api.ListWithContext(ctx, options)
	if err != nil {
		return err
	}
	place, err := meta.ListAccessor(page)
	if err != nil {
		return err
	}
	all.ResourceVersion, all.Continue = place.GetResourceVersion(), place.GetContinue()
	return meta.EachListItemWithAlloc(page, func(item runtime.Object) error {
		all.Items = append(all.Items, item)
		_, err := slim(item)
		return err
	})
}

// watch waits for what is not served, and then has it listed.
func (l *lister) watch(ctx context.Context, options metav1.ListOptions) (watch.Interface, error) {
	if !l.unserved.Load() {
		events, err := l.api.WatchWithContext(ctx, options)
		if err == nil {
			l.filled.Store(true)
		}
		return events, err
	}
	err := wait.PollUntilContextCancel(ctx, probeInterval, false, func(ctx context.Context) (bool, error) {
		_, err := l.api.ListWithContext(ctx, metav1.ListOptions{Limit: 1})
		return err == nil, nil
	})
	if err != nil {
		return nil, err
	}
	ctrl.Log.Info("What was missing is served", "kind", l.kind)
	l.unserved.Store(false)
	return nil, apierrors.NewResourceExpired(fmt.Sprintf("the list of %s is out of date", l.kind))
}
